package org.kstem.elasticsearch;

import org.apache.lucene.analysis.Analyzer;
import org.elasticsearch.plugin.Inject;
import org.elasticsearch.plugin.NamedComponent;
import org.elasticsearch.plugin.analysis.AnalyzerFactory;
import org.kstem.lucene.Options.Mode;
import org.kstem.server.Names;

/**
 * An analyzer for each mode. Settings are read in {@link #create}, which the server calls as it
 * makes the index: a constructor's exception would be answered with status 500.
 */
public abstract class Analyzers implements AnalyzerFactory {
  private final DeclaredSettings settings;
  private final Mode mode;

  Analyzers(DeclaredSettings settings, Mode mode) {
    this.settings = settings;
    this.mode = mode;
  }

  @Override
  public Analyzer create() {
    return Node.COMPONENTS.analyzer(new SettingsByName(settings), mode);
  }

  /** For documents. */
  @NamedComponent(Names.INDEX_ANALYZER)
  public static final class Index extends Analyzers {
    @Inject
    public Index(DeclaredSettings settings) {
      super(settings, Mode.INDEX);
    }
  }

  /** For queries. */
  @NamedComponent(Names.SEARCH_ANALYZER)
  public static final class Search extends Analyzers {
    @Inject
    public Search(DeclaredSettings settings) {
      super(settings, Mode.QUERY);
    }
  }

  /** For quoted phrases. */
  @NamedComponent(Names.PHRASE_ANALYZER)
  public static final class Phrase extends Analyzers {
    @Inject
    public Phrase(DeclaredSettings settings) {
      super(settings, Mode.TERMS);
    }
  }
}
