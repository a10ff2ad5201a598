package org.kstem.elasticsearch;

import org.apache.lucene.analysis.Analyzer;
import org.elasticsearch.plugin.Inject;
import org.elasticsearch.plugin.NamedComponent;
import org.elasticsearch.plugin.analysis.AnalyzerFactory;
import org.kstem.server.Names;
import org.kstem.server.Use;

/**
 * An analyzer for each mode. Settings are read in {@link #create}, which the server calls as it
 * makes the index: a constructor's exception would be answered with status 500.
 */
public abstract class Analyzers implements AnalyzerFactory {
  private final DeclaredSettings settings;
  private final Use use;

  Analyzers(DeclaredSettings settings, Use use) {
    this.settings = settings;
    this.use = use;
  }

  @Override
  public Analyzer create() {
    return Node.COMPONENTS.analyzer(new SettingsByName(settings), use);
  }

  /** For documents. */
  @NamedComponent(Names.INDEX_ANALYZER)
  public static final class Index extends Analyzers {
    @Inject
    public Index(DeclaredSettings settings) {
      super(settings, Use.INDEX);
    }
  }

  /** For queries. */
  @NamedComponent(Names.SEARCH_ANALYZER)
  public static final class Search extends Analyzers {
    @Inject
    public Search(DeclaredSettings settings) {
      super(settings, Use.QUERY);
    }
  }

  /** For quoted phrases. */
  @NamedComponent(Names.PHRASE_ANALYZER)
  public static final class Phrase extends Analyzers {
    @Inject
    public Phrase(DeclaredSettings settings) {
      super(settings, Use.TERMS);
    }
  }

  /** For phrases whose last word is still being typed. */
  @NamedComponent(Names.PREFIX_ANALYZER)
  public static final class Prefix extends Analyzers {
    @Inject
    public Prefix(DeclaredSettings settings) {
      super(settings, Use.PREFIX);
    }
  }
}
