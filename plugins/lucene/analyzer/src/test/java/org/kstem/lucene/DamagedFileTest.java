package org.kstem.lucene;

import com.carrotsearch.randomizedtesting.annotations.Timeout;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.CRC32;
import org.apache.lucene.tests.util.LuceneTestCase;
import org.kstem.lucene.Options.Compounds;
import org.kstem.lucene.Options.Mode;

/** Whatever a file holds, it gives tokens or a {@link DictionaryException}. */
public class DamagedFileTest extends LuceneTestCase {
  private static final int ROUNDS = Integer.getInteger("kstem.fuzz.rounds", 300);
  private static final int FORMAT_AT = 8;
  private static final int CHECKSUM_AT = 12;
  private static final int CHECKED_FROM = 16;
  private static final int COUNT_AT = 24;
  private static final int DIRECTORY_AT = 32;
  private static final int DIRECTORY_ROW = 64;
  private static final int NAME_SIZE = 48;
  private static final String TEXT =
      "그는 학교에서 국립중앙박물관의 재미 있는 정보검색을 배웠다. 가는 사과 세종시에 즈믈거렸다 가나다라를 大韓民國 "
          + "반지의 제왕은 갤럭시S24를 C++로 1억 2천만 원 삼만 원 2024.1.5 02-123-4567 5·18 a@b.com café ㈜ e\u0301 😀 노트북 laptop computer";

  private static byte[] baked(int number) throws IOException {
    return Files.readAllBytes(Analysis.fixture("baked-" + number + ".kstem"));
  }

  private static ByteBuffer view(byte[] file) {
    return ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static void assertRefused(String cause, byte[] file) {
    String message =
        expectThrows(DictionaryException.class, () -> Dictionary.read("x.kstem", file))
            .getMessage();
    assertTrue(message, message.startsWith("x.kstem: ") && message.contains(cause));
  }

  public void testHeaderFaultsAreNamed() throws IOException {
    byte[] file = baked(0);
    assertRefused("not a compiled", new byte[0]);
    assertRefused("not a compiled", new byte[1000]);
    assertRefused("truncated", Arrays.copyOf(file, file.length / 2));
    file[file.length / 2] ^= 1;
    assertRefused("checksum", file);
    assertRefused("newer", view(file).putInt(FORMAT_AT, Integer.MAX_VALUE).array());
    assertRefused("convert it", view(file).putInt(FORMAT_AT, 1).array());
  }

  @Timeout(millis = 600_000)
  public void testDamageBehindAValidChecksum() throws IOException {
    List<byte[]> originals = List.of(baked(0), baked(2));
    Random random = new Random(Long.getLong("kstem.fuzz.seed", 0));
    int refused = 0;
    for (int round = 0; round < ROUNDS; round++) {
      byte[] file = originals.get(round % originals.size()).clone();
      damage(file, random);
      CRC32 crc = new CRC32();
      crc.update(file, CHECKED_FROM, file.length - CHECKED_FROM);
      view(file).putInt(CHECKSUM_AT, (int) crc.getValue());
      try {
        use(Dictionary.read("x.kstem", file).withCacheSize(64), random);
      } catch (DictionaryException e) {
        assertTrue(e.getMessage(), e.getMessage().matches("(?s)(x.kstem|<list>:\\d+): .*"));
        refused++;
      }
    }
    assertTrue("refused " + refused, refused > ROUNDS / 10 && refused < ROUNDS * 9 / 10);
  }

  private static void use(Dictionary read, Random random) throws IOException {
    Dictionary dictionary =
        random.nextInt(4) == 0 ? read.withUserRules(List.of("가나다라 가나 다라", "大韓")) : read;
    for (Mode mode : Mode.values()) {
      Compounds compounds = Compounds.values()[random.nextInt(Compounds.values().length)];
      Analysis.tokens(
          dictionary,
          new Options(
              mode, compounds, true, random.nextBoolean(), true, random.nextInt(8) == 0 ? 1 : 2),
          TEXT);
    }
  }

  /** Damage one section that a runtime reads, or its row in the directory. */
  private static void damage(byte[] file, Random random) {
    ByteBuffer view = view(file);
    int row;
    String name;
    do {
      row = DIRECTORY_AT + DIRECTORY_ROW * random.nextInt(view.getInt(COUNT_AT));
      name = new String(file, row, NAME_SIZE, StandardCharsets.ISO_8859_1);
    } while (name.contains("/")
        || name.startsWith("tagger")
        || view.getInt(row + NAME_SIZE + Long.BYTES) == 0);
    int offset = view.getInt(row + NAME_SIZE);
    int size = view.getInt(row + NAME_SIZE + Long.BYTES);
    switch (random.nextInt(8)) {
      case 0 -> file[row + random.nextInt(DIRECTORY_ROW)] = (byte) random.nextInt();
      case 1 -> view.putInt(row + NAME_SIZE + Long.BYTES, random.nextInt(size));
      case 2 ->
          Arrays.fill(
              file, offset + random.nextInt(size), offset + size, (byte) (random.nextInt(3) - 1));
      default -> {
        // A large section needs many faults before the text meets one.
        int faults = 1 + size / (4 << random.nextInt(8));
        boolean isSlight = random.nextBoolean();
        for (int n = 0; n < faults; n++) {
          file[offset + random.nextInt(size)] ^=
              (byte) (isSlight ? 1 << random.nextInt(3) : random.nextInt());
        }
      }
    }
  }
}
