package org.kstem.opensearch;

import java.nio.file.Path;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.kstem.lucene.completion.InitialsFilter;
import org.kstem.lucene.completion.JamoFilter;
import org.kstem.lucene.completion.Keyboard;
import org.kstem.lucene.completion.KeyboardFilter;
import org.kstem.server.Components;
import org.kstem.server.Names;
import org.kstem.server.Use;
import org.opensearch.common.settings.Settings;
import org.opensearch.index.analysis.AnalyzerProvider;
import org.opensearch.index.analysis.AnalyzerScope;
import org.opensearch.index.analysis.NormalizingTokenFilterFactory;
import org.opensearch.index.analysis.TokenFilterFactory;
import org.opensearch.index.analysis.TokenizerFactory;
import org.opensearch.indices.analysis.AnalysisModule.AnalysisProvider;
import org.opensearch.plugins.AnalysisPlugin;
import org.opensearch.plugins.Plugin;

/** Uses only what OpenSearch 2 and 3 have in common, so that one jar serves both. */
public final class KstemPlugin extends Plugin implements AnalysisPlugin {
  private final Components components;

  /** OpenSearch knows this constructor by its parameters. */
  @SuppressWarnings("PMD.UnusedFormalParameter")
  public KstemPlugin(Settings node, Path config) {
    components = new Components(config);
  }

  @Override
  public Map<String, AnalysisProvider<TokenizerFactory>> getTokenizers() {
    return Map.of(
        Names.TOKENIZER,
        (index, environment, name, settings) ->
            TokenizerFactory.newFactory(
                name, components.tokenizer(new KnownSettings(settings, Components.SETTINGS))));
  }

  @Override
  public Map<String, AnalysisProvider<AnalyzerProvider<? extends Analyzer>>> getAnalyzers() {
    return Map.of(
        Names.INDEX_ANALYZER,
        analyzer(Use.INDEX),
        Names.SEARCH_ANALYZER,
        analyzer(Use.QUERY),
        Names.PHRASE_ANALYZER,
        analyzer(Use.TERMS),
        Names.PREFIX_ANALYZER,
        analyzer(Use.PREFIX));
  }

  @Override
  public Map<String, AnalysisProvider<TokenFilterFactory>> getTokenFilters() {
    return Map.of(
        Names.JAMO_FILTER, filter(JamoFilter::new, Rewriting::new),
        Names.INITIALS_FILTER, filter(InitialsFilter::new, Rewriting::new),
        Names.KEYBOARD_FILTER, filter(KeyboardFilter::new, Stacking::new));
  }

  private AnalysisProvider<AnalyzerProvider<? extends Analyzer>> analyzer(Use use) {
    return (index, environment, name, settings) ->
        new Provider(
            name, components.analyzer(new KnownSettings(settings, Components.SETTINGS), use));
  }

  private AnalysisProvider<TokenFilterFactory> filter(
      BiFunction<TokenStream, Keyboard, TokenStream> filter,
      BiFunction<String, UnaryOperator<TokenStream>, TokenFilterFactory> factory) {
    return (index, environment, name, settings) ->
        factory.apply(
            name,
            components.filter(new KnownSettings(settings, Components.FILTER_SETTINGS), filter));
  }

  private record Provider(String name, Analyzer get) implements AnalyzerProvider<Analyzer> {
    @Override
    public AnalyzerScope scope() {
      return AnalyzerScope.INDEX;
    }
  }

  /** One term for another, so it applies to prefix and wildcard queries too. */
  private record Rewriting(String name, UnaryOperator<TokenStream> filter)
      implements NormalizingTokenFilterFactory {
    @Override
    public TokenStream create(TokenStream input) {
      return filter.apply(input);
    }
  }

  private record Stacking(String name, UnaryOperator<TokenStream> filter)
      implements TokenFilterFactory {
    @Override
    public TokenStream create(TokenStream input) {
      return filter.apply(input);
    }

    /** Synonym rules may not have stacked tokens. */
    @Override
    public TokenFilterFactory getSynonymFilter() {
      return IDENTITY_FILTER;
    }
  }
}
