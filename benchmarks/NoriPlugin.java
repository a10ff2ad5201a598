import java.util.Map;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.ko.KoreanAnalyzer;
import org.opensearch.index.analysis.AnalyzerProvider;
import org.opensearch.index.analysis.AnalyzerScope;
import org.opensearch.indices.analysis.AnalysisModule.AnalysisProvider;
import org.opensearch.plugins.AnalysisPlugin;
import org.opensearch.plugins.Plugin;

/** Serves Lucene's Nori analyzer, which the server's test build lacks. */
public class NoriPlugin extends Plugin implements AnalysisPlugin {
  @Override
  public Map<String, AnalysisProvider<AnalyzerProvider<? extends Analyzer>>> getAnalyzers() {
    return Map.of(
        "nori",
        (index, environment, name, settings) ->
            new Provider(name, AnalyzerScope.INDEX, new KoreanAnalyzer()));
  }

  private record Provider(String name, AnalyzerScope scope, Analyzer get)
      implements AnalyzerProvider<Analyzer> {}
}
