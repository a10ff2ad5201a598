package org.kstem.elasticsearch;

import java.util.List;
import org.kstem.server.Settings;

/** The declared settings, looked up by name. */
record SettingsByName(DeclaredSettings declared) implements Settings {
  @Override
  public String text(String name) {
    String value =
        switch (name) {
          case "mode" -> declared.mode();
          case "compounds" -> declared.compounds();
          case "predicates" -> declared.predicates();
          case "bigrams" -> declared.bigrams();
          case "spellings" -> declared.spellings();
          case "conventions" -> declared.conventions();
          case "decompound_mode" -> declared.decompoundMode();
          case "discard_punctuation" -> declared.discardPunctuation();
          case "lenient" -> declared.lenient();
          case "pin" -> declared.pin();
          case "compiled" -> declared.compiled();
          case "user_dictionary" -> declared.userDictionary();
          case "positions" -> declared.positions();
          case "stopwords_path" -> declared.stopwordsPath();
          case "synonyms_path" -> declared.synonymsPath();
          default -> throw new IllegalStateException(name + " is not declared");
        };
    return DeclaredSettings.UNSET.equals(value) ? null : value;
  }

  @Override
  public List<String> list(String name) {
    return switch (name) {
      case "user_dictionary_rules" -> declared.userDictionaryRules();
      case "stop_words" -> declared.stopWords();
      case "stopwords" -> declared.stopwordsAsTheServerSpellsIt();
      case "synonyms" -> declared.synonyms();
      case "stoptags" -> declared.stoptags();
      default -> throw new IllegalStateException(name + " is not declared");
    };
  }

  @Override
  public boolean ignoresUnknown() {
    return true;
  }
}
