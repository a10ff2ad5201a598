import java.text.BreakIterator;
import java.text.spi.BreakIteratorProvider;
import java.util.Locale;

/**
 * OpenSearch builds its Thai analyzer for every index, and fails on a Java runtime without Thai
 * data. This stands in for that data: it breaks between characters.
 */
public final class ThaiBreaks extends BreakIteratorProvider {
  @Override
  public Locale[] getAvailableLocales() {
    return new Locale[] {Locale.forLanguageTag("th")};
  }

  @Override
  public BreakIterator getCharacterInstance(Locale locale) {
    return BreakIterator.getCharacterInstance(Locale.ROOT);
  }

  @Override
  public BreakIterator getWordInstance(Locale locale) {
    return getCharacterInstance(locale);
  }

  @Override
  public BreakIterator getLineInstance(Locale locale) {
    return getCharacterInstance(locale);
  }

  @Override
  public BreakIterator getSentenceInstance(Locale locale) {
    return getCharacterInstance(locale);
  }
}
