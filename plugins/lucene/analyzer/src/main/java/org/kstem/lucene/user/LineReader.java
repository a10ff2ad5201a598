package org.kstem.lucene.user;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.kstem.lucene.DictionaryException;

/**
 * The lines of a text as people save it: in UTF-8 or CP949, or in UTF-16 with a byte order mark.
 * The first line that is not ASCII decides between the first two.
 */
public final class LineReader {
  private static final int[] UTF_16_MARKS = {0xFEFF, 0xFFFE};
  private static final String CP949 = "x-windows-949";
  private static final String BYTE_ORDER_MARK = "\uFEFF";

  private final String source;
  private final BufferedReader reader;
  private final boolean isUtf16;
  private Charset charset;
  private int number;

  public LineReader(String source, InputStream stream) throws IOException {
    this.source = source;
    InputStream bytes = new BufferedInputStream(stream);
    bytes.mark(2);
    int first = bytes.read();
    int mark = first >= 0xFE ? first << Byte.SIZE | bytes.read() : 0;
    bytes.reset();
    isUtf16 = Arrays.stream(UTF_16_MARKS).anyMatch(known -> known == mark);
    // Latin-1 keeps the bytes as they are until a line's encoding is known.
    reader =
        new BufferedReader(
            new InputStreamReader(
                bytes, isUtf16 ? StandardCharsets.UTF_16 : StandardCharsets.ISO_8859_1));
  }

  public static List<String> readAll(String source, byte[] content) {
    try {
      LineReader reader = new LineReader(source, new ByteArrayInputStream(content));
      List<String> lines = new ArrayList<>();
      for (String line = reader.next(); line != null; line = reader.next()) {
        lines.add(line);
      }
      return lines;
    } catch (IOException e) {
      throw new DictionaryException(e.getMessage(), e);
    }
  }

  /** Null at the end. */
  public String next() throws IOException {
    String line = reader.readLine();
    number++;
    if (line != null && !isUtf16 && line.chars().anyMatch(c -> c > Byte.MAX_VALUE)) {
      line = decode(line.getBytes(StandardCharsets.ISO_8859_1));
    }
    return line != null && number == 1 && line.startsWith(BYTE_ORDER_MARK)
        ? line.substring(1)
        : line;
  }

  private String decode(byte[] bytes) throws IOException {
    if (charset == null) {
      boolean isUtf8 =
          Arrays.equals(
              bytes, new String(bytes, StandardCharsets.UTF_8).getBytes(StandardCharsets.UTF_8));
      charset =
          isUtf8 || !Charset.isSupported(CP949) ? StandardCharsets.UTF_8 : Charset.forName(CP949);
    }
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw new IOException(source + ":" + number + ": not valid text; save it as UTF-8", e);
    }
  }

  public boolean isReady() throws IOException {
    return reader.ready();
  }
}
