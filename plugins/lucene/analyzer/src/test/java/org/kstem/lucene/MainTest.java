package org.kstem.lucene;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.apache.lucene.tests.util.LuceneTestCase;

public class MainTest extends LuceneTestCase {
  private static String run(int status, String input, String... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    InputStream in = new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8));
    assertEquals(
        status, Main.run(arguments, in, out, new PrintStream(out, true, StandardCharsets.UTF_8)));
    return out.toString(StandardCharsets.UTF_8);
  }

  public void testALineInGivesALineOut() {
    assertEquals("학교 연구\n\n사과\n", run(0, "학교에서 연구한다\r\n\n사과를"));
    assertEquals(
        "학교 0 2 0 noun\t연구 5 7 1 noun\n",
        run(0, "학교에서 연구한다", "--mode=query", "--output", "tokens"));
    assertEquals("", run(0, ""));
  }

  public void testFaultsAreNamed() {
    assertTrue(run(2, "", "--mode", "all").contains("mode is one of"));
    assertTrue(run(2, "", "--mode").contains("--mode"));
    assertTrue(run(2, "", "--moed", "index").contains("--moed"));
    assertTrue(run(2, "", "--compiled", "missing.kstem").contains("missing.kstem"));
  }

  public void testItRunsWithoutLucene() throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Path classes = Path.of(Main.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Process process =
        new ProcessBuilder(java, "-cp", classes.toString(), Main.class.getName(), "--mode", "query")
            .start();
    try (OutputStream in = process.getOutputStream()) {
      in.write("학교에서\n".getBytes(StandardCharsets.UTF_8));
    }
    assertEquals(
        "학교\n", new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8));
    assertEquals(0, process.waitFor());
  }
}
