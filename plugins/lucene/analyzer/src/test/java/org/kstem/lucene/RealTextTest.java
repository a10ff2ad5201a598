package org.kstem.lucene;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.core.FlattenGraphFilter;
import org.apache.lucene.analysis.miscellaneous.WordDelimiterGraphFilter;
import org.apache.lucene.analysis.miscellaneous.WordDelimiterIterator;
import org.apache.lucene.analysis.ngram.EdgeNGramTokenFilter;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.tests.analysis.BaseTokenStreamTestCase;
import org.kstem.lucene.Options.Compounds;
import org.kstem.lucene.Options.Mode;
import org.kstem.lucene.Options.Positions;

/**
 * Lucene's checks under every option, on the Korean of the project's own pages and examples. The
 * properties kstem.text (a paragraph a line) and kstem.compiled give other text and data.
 */
public class RealTextTest extends BaseTokenStreamTestCase {
  private static final List<String> AWKWARD =
      List.of(
          "본것처음임",
          "이런영화본것처음임 볼것없는영화",
          "Wi-Fi 공유기와 USB-C 충전기, 3만 원 상품권",
          "2024.3.5 a.b@mail.co.kr 010-1234-5678 iPhone 15 Pro v2.4.1 5·18 1,000원 c++ (주)카카오");

  private static final int SPLITTING =
      WordDelimiterGraphFilter.GENERATE_WORD_PARTS
          | WordDelimiterGraphFilter.GENERATE_NUMBER_PARTS
          | WordDelimiterGraphFilter.SPLIT_ON_NUMERICS;
  private static final int KEEPING =
      SPLITTING
          | WordDelimiterGraphFilter.CATENATE_ALL
          | WordDelimiterGraphFilter.PRESERVE_ORIGINAL;

  private static List<String> paragraphs() throws IOException {
    String named = System.getProperty("kstem.text");
    List<String> files =
        named == null
            ? List.of(
                "README.ko.md", "examples/documents/research.md", "examples/documents/stew.txt")
            : List.of(named);
    List<String> paragraphs = new ArrayList<>(AWKWARD);
    for (String file : files) {
      paragraphs.addAll(
          Files.readAllLines(Path.of(System.getProperty("kstem.root")).resolve(file)));
    }
    paragraphs.removeIf(String::isBlank);
    return paragraphs;
  }

  private static Dictionary dictionary() throws IOException {
    String named = System.getProperty("kstem.compiled");
    return (named == null ? Dictionary.builtIn() : Dictionary.open(Path.of(named)))
        .withUserRules(List.of("헬로키티짱 헬로키티", "c++"))
        .withStopWords(List.of("것", "영화"))
        .withSynonyms("synonyms", List.of("공유기, Wi-Fi 라우터", "상품권 => 10.000원권"), Options.DEFAULT);
  }

  private static List<Options> everyOption() {
    List<Options> all = new ArrayList<>();
    for (Mode mode : Mode.values()) {
      for (Compounds compounds : Compounds.values()) {
        for (int bits = 0; bits < 16; bits++) {
          Options options =
              new Options(mode, compounds, (bits & 1) > 0, (bits & 2) > 0, (bits & 4) > 0, 2);
          boolean isVaried = (bits & 8) > 0;
          // Terms by the query's positions are the query's, so conventions 1 take that turn.
          all.add(
              isVaried && mode == Mode.INDEX
                  ? options.withPositions(Positions.QUERY)
                  : options.withConventions(isVaried ? 1 : 2));
        }
      }
    }
    return all;
  }

  private static Analyzer chain(Supplier<Tokenizer> tokenizers, UnaryOperator<TokenStream> filter) {
    return new Analyzer() {
      @Override
      protected TokenStreamComponents createComponents(String field) {
        Tokenizer tokenizer = tokenizers.get();
        return new TokenStreamComponents(tokenizer, filter.apply(tokenizer));
      }
    };
  }

  private static TokenStream delimited(TokenStream stream, int flags) {
    byte[] kinds = WordDelimiterIterator.DEFAULT_WORD_DELIM_TABLE;
    return new WordDelimiterGraphFilter(stream, true, kinds, flags, null);
  }

  public void testStreamsAreSound() throws IOException {
    Dictionary dictionary = dictionary();
    List<String> paragraphs = paragraphs();
    for (Options options : everyOption()) {
      try (Analyzer analyzer = new KstemAnalyzer(dictionary, options)) {
        checkAnalysisConsistency(random(), analyzer, true, String.join("\n", paragraphs), false);
      }
    }
    try (Analyzer analyzer =
        chain(() -> new KstemPrefixTokenizer(dictionary, Options.DEFAULT), stream -> stream)) {
      checkRandomData(random(), analyzer, 200);
      for (String paragraph : paragraphs) {
        String typed = paragraph.substring(0, random().nextInt(paragraph.length()));
        checkAnalysisConsistency(random(), analyzer, false, typed, false);
      }
    }
  }

  public void testNoDocumentIsRejected() throws IOException {
    List<UnaryOperator<TokenStream>> filters =
        List.of(
            stream -> stream,
            stream -> delimited(stream, SPLITTING),
            stream -> delimited(stream, KEEPING),
            stream -> new FlattenGraphFilter(delimited(stream, KEEPING)),
            stream -> new EdgeNGramTokenFilter(delimited(stream, SPLITTING), 1, 3, true));
    Dictionary dictionary = dictionary();
    List<String> paragraphs = paragraphs();
    for (Options options : everyOption()) {
      Supplier<Tokenizer> tokenizers = () -> KstemTokenizer.flat(dictionary, options);
      for (UnaryOperator<TokenStream> filter : filters) {
        try (Directory directory = new ByteBuffersDirectory();
            Analyzer analyzer = chain(tokenizers, filter);
            IndexWriter writer =
                new IndexWriter(
                    directory, new IndexWriterConfig(analyzer).setCommitOnClose(false))) {
          for (String paragraph : paragraphs) {
            writer.addDocument(List.of(new TextField("body", paragraph, Field.Store.NO)));
          }
          assertEquals(paragraphs.size(), writer.getDocStats().numDocs);
        }
      }
    }
  }

  public void testQueryTermsStandInARow() throws IOException {
    Dictionary dictionary = dictionary();
    String text = String.join("\n", paragraphs()).repeat(3); // more than a window
    for (Options options : everyOption()) {
      if (options.positions() == Positions.QUERY) {
        List<String> index = placed(dictionary, options, text);
        List<String> query = placed(dictionary, options.withMode(Mode.QUERY), text);
        assertEquals(query, placed(dictionary, options.withMode(Mode.TERMS), text));
        assertTrue(index.get(index.size() - 1).endsWith(" " + (query.size() - 1)));
        query.removeAll(new HashSet<>(index));
        assertEquals(List.of(), query);
      }
    }
  }

  public void testTermsShareThePositionOfTheirQueryTerm() throws IOException {
    Options options = Options.DEFAULT.withPositions(Positions.QUERY);
    List<String> index = placed(Dictionary.builtIn(), options, "새 Wi-Fi 공유기");
    assertTrue(index.toString(), index.containsAll(List.of("wi 1", "wifi 1", "fi 1", "공유기 2")));
  }

  /** Each as "term position". */
  private static List<String> placed(Dictionary dictionary, Options options, String text)
      throws IOException {
    List<String> placed = Analysis.tokens(dictionary, options, text);
    placed.replaceAll(token -> token.split(" ")[0] + " " + token.split(" ")[3]);
    return placed;
  }
}
