import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.util.Utils;

/** For each {files, keys} line: what Spark reads from spark-defaults.conf, or Hadoop from core-site.xml. */
public class ReadFiles {
  public static void main(String[] args) throws Exception {
    var json = new ObjectMapper();
    var out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    Path folder = Files.createTempDirectory("conf");
    for (String line : new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)).lines().toList()) {
      JsonNode question = json.readTree(line);
      JsonNode files = question.get("files");
      for (String name : (Iterable<String>) files::fieldNames) {
        Files.write(folder.resolve(name), Base64.getDecoder().decode(files.get(name).asText()));
      }
      Object answer;
      try {
        answer = Map.of("values", files.has("core-site.xml") ? hadoop(folder, question.get("keys")) : spark(folder));
      } catch (RuntimeException refusal) {
        answer = Map.of("refusal", refusal.toString());
      }
      out.println(json.writeValueAsString(answer));
      for (String name : (Iterable<String>) files::fieldNames) Files.delete(folder.resolve(name));
    }
    Files.delete(folder);
  }

  static Map<String, String> hadoop(Path folder, JsonNode keys) throws Exception {
    try (var loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, null)) {
      var conf = new Configuration(false);
      conf.setClassLoader(loader);
      conf.addResource("core-site.xml");
      conf.size();
      var values = new TreeMap<String, String>();
      for (JsonNode key : keys) {
        try {
          values.put(key.asText(), conf.get(key.asText()));
        } catch (IllegalStateException tooDeep) {
          values.put(key.asText(), "(too deep)");
        }
      }
      return values;
    }
  }

  static Map<String, String> spark(Path folder) {
    var values = new TreeMap<String, String>();
    var read = Utils.getPropertiesFromFile(folder.resolve("spark-defaults.conf").toString()).iterator();
    while (read.hasNext()) {
      var pair = read.next();
      values.put(pair._1(), pair._2());
    }
    return values;
  }
}
