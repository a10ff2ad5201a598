package org.kstem.elasticsearch;

import java.util.List;
import org.elasticsearch.plugin.settings.AnalysisSettings;
import org.elasticsearch.plugin.settings.ListSetting;
import org.elasticsearch.plugin.settings.StringSetting;

/**
 * The stable API shows a plugin only the settings that it declares. Flags are declared as text,
 * because the API reads any mistyped boolean as false.
 */
@AnalysisSettings
public interface DeclaredSettings {
  String UNSET = "\0";

  @StringSetting(path = "mode", defaultValue = UNSET)
  String mode();

  @StringSetting(path = "compounds", defaultValue = UNSET)
  String compounds();

  @StringSetting(path = "predicates", defaultValue = UNSET)
  String predicates();

  @StringSetting(path = "bigrams", defaultValue = UNSET)
  String bigrams();

  @StringSetting(path = "spellings", defaultValue = UNSET)
  String spellings();

  @StringSetting(path = "conventions", defaultValue = UNSET)
  String conventions();

  @StringSetting(path = "decompound_mode", defaultValue = UNSET)
  String decompoundMode();

  @StringSetting(path = "discard_punctuation", defaultValue = UNSET)
  String discardPunctuation();

  @StringSetting(path = "lenient", defaultValue = UNSET)
  String lenient();

  @StringSetting(path = "pin", defaultValue = UNSET)
  String pin();

  @StringSetting(path = "compiled", defaultValue = UNSET)
  String compiled();

  @StringSetting(path = "user_dictionary", defaultValue = UNSET)
  String userDictionary();

  @StringSetting(path = "positions", defaultValue = UNSET)
  String positions();

  @StringSetting(path = "stopwords_path", defaultValue = UNSET)
  String stopwordsPath();

  @StringSetting(path = "synonyms_path", defaultValue = UNSET)
  String synonymsPath();

  @ListSetting(path = "stopwords")
  List<String> stopwordsAsTheServerSpellsIt();

  @ListSetting(path = "user_dictionary_rules")
  List<String> userDictionaryRules();

  @ListSetting(path = "stop_words")
  List<String> stopWords();

  @ListSetting(path = "synonyms")
  List<String> synonyms();

  @ListSetting(path = "stoptags")
  List<String> stoptags();
}
