package org.kstem.server;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.kstem.lucene.Options;
import org.kstem.lucene.Options.Compounds;
import org.kstem.lucene.Options.Mode;

/** Reads the Stemmer's options, under our names and under Nori's. */
final class OptionSettings {
  static final List<String> NAMES =
      List.of(
          "mode",
          "compounds",
          "predicates",
          "bigrams",
          "spellings",
          "conventions",
          "positions",
          "decompound_mode",
          "discard_punctuation",
          "lenient");

  private static final List<String> BOOLEANS = List.of("true", "false");

  private final Settings settings;

  OptionSettings(Settings settings) {
    this.settings = settings;
  }

  Use use() {
    return constant("mode", Use.INDEX);
  }

  Options read(Mode mode) {
    if (!flag("discard_punctuation", true)) {
      throw BadSetting.of("discard_punctuation", "punctuation is never a term; leave this out");
    }
    if (!settings.list("stoptags").isEmpty()) {
      throw BadSetting.of("stoptags", "particles and endings are never terms; see [predicates]");
    }
    flag("lenient", true);
    Options usual = Options.DEFAULT;
    String conventions = choice("conventions", List.of("1", "2"));
    return new Options(
        mode,
        compounds(),
        flag("predicates", usual.predicates()),
        flag("bigrams", usual.bigrams()),
        flag("spellings", usual.spellings()),
        conventions == null ? usual.conventions() : Integer.parseInt(conventions),
        constant("positions", usual.positions()));
  }

  private Compounds compounds() {
    String nori = choice("decompound_mode", List.of("none", "discard", "mixed"));
    if (nori == null) {
      return constant("compounds", Options.DEFAULT.compounds());
    }
    if (settings.text("compounds") != null) {
      throw BadSetting.of("decompound_mode", "it is Nori's name for [compounds]; give only one");
    }
    return switch (nori) {
      case "none" -> Compounds.WHOLE;
      case "mixed" -> Compounds.BOTH;
      default -> Compounds.PARTS;
    };
  }

  private boolean flag(String name, boolean usual) {
    String value = choice(name, BOOLEANS);
    return value == null ? usual : Boolean.parseBoolean(value);
  }

  private <E extends Enum<E>> E constant(String name, E usual) {
    E[] constants = usual.getDeclaringClass().getEnumConstants();
    List<String> names =
        Arrays.stream(constants).map(each -> each.name().toLowerCase(Locale.ROOT)).toList();
    String value = choice(name, names);
    return value == null ? usual : constants[names.indexOf(value)];
  }

  private String choice(String name, List<String> allowed) {
    String given = settings.text(name);
    String value = given == null ? null : given.toLowerCase(Locale.ROOT);
    if (value != null && !allowed.contains(value)) {
      throw BadSetting.of(name, "must be one of " + allowed + ", not [" + given + "]");
    }
    return value;
  }
}
