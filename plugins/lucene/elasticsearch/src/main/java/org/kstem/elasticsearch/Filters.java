package org.kstem.elasticsearch;

import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.apache.lucene.analysis.TokenStream;
import org.elasticsearch.plugin.Inject;
import org.elasticsearch.plugin.NamedComponent;
import org.elasticsearch.plugin.analysis.TokenFilterFactory;
import org.kstem.lucene.completion.InitialsFilter;
import org.kstem.lucene.completion.JamoFilter;
import org.kstem.lucene.completion.Keyboard;
import org.kstem.lucene.completion.KeyboardFilter;
import org.kstem.server.Names;

/** The completion filters. Those that give one term for another apply to prefix queries too. */
public abstract class Filters implements TokenFilterFactory {
  private final UnaryOperator<TokenStream> filter;

  Filters(DeclaredSettings settings, BiFunction<TokenStream, Keyboard, TokenStream> filter) {
    this.filter = Node.COMPONENTS.filter(new SettingsByName(settings), filter);
  }

  @Override
  public TokenStream create(TokenStream input) {
    return filter.apply(input);
  }

  /** See {@link JamoFilter}. */
  @NamedComponent(Names.JAMO_FILTER)
  public static final class Jamo extends Filters {
    @Inject
    public Jamo(DeclaredSettings settings) {
      super(settings, JamoFilter::new);
    }

    @Override
    public TokenStream normalize(TokenStream input) {
      return create(input);
    }
  }

  /** See {@link InitialsFilter}. */
  @NamedComponent(Names.INITIALS_FILTER)
  public static final class Initials extends Filters {
    @Inject
    public Initials(DeclaredSettings settings) {
      super(settings, InitialsFilter::new);
    }

    @Override
    public TokenStream normalize(TokenStream input) {
      return create(input);
    }
  }

  /** See {@link KeyboardFilter}. */
  @NamedComponent(Names.KEYBOARD_FILTER)
  public static final class OtherMode extends Filters {
    @Inject
    public OtherMode(DeclaredSettings settings) {
      super(settings, KeyboardFilter::new);
    }
  }
}
