import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.SparkHadoopUtil$;
import org.apache.spark.util.Utils;

/**
 * For each {uri, files, fields} line: whether Stocator starts as Spark would start it, and if so what
 * its client holds. `fields` gives, by store and by key suffix, a path of field names from the client.
 */
public class StartStocator {
  static final String PACKAGE = "com.ibm.stocator.fs.";

  public static void main(String[] args) throws Exception {
    var json = new ObjectMapper();
    var out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    Path folder = Files.createTempDirectory("conf");
    for (String line : new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)).lines().toList()) {
      JsonNode question = json.readTree(line);
      JsonNode files = question.get("files");
      for (String name : (Iterable<String>) files::fieldNames) Files.writeString(folder.resolve(name), files.get(name).asText());
      Object verdict;
      try (var loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, StartStocator.class.getClassLoader())) {
        Thread.currentThread().setContextClassLoader(loader);
        verdict = Map.of("starts", true, "settings", start(URI.create(question.get("uri").asText()), load(folder), question.get("fields")));
      } catch (Exception thrown) {
        Throwable root = thrown;
        while (root.getCause() != null) root = root.getCause();
        verdict = Map.of("starts", false, "exception", root.getClass().getSimpleName(), "failure", Objects.toString(root.getMessage(), "").strip());
      }
      out.println(json.writeValueAsString(verdict));
      for (String name : (Iterable<String>) files::fieldNames) Files.delete(folder.resolve(name));
    }
    Files.delete(folder);
    // Stocator's threads would keep the JVM alive.
    System.exit(0);
  }

  static Configuration load(Path folder) {
    var spark = new SparkConf(false);
    Path defaults = folder.resolve("spark-defaults.conf");
    if (Files.exists(defaults)) {
      Utils.getPropertiesFromFile(defaults.toString()).foreach(pair -> pair._1().startsWith("spark.") ? spark.set(pair._1(), pair._2()) : spark);
    }
    return SparkHadoopUtil$.MODULE$.newConfiguration(spark);
  }

  static Map<String, String> start(URI uri, Configuration conf, JsonNode fields) throws Exception {
    // Only the first client of a JVM would size this cache.
    field(Class.forName(PACKAGE + "cache.MemoryCache"), "sInstance").set(null, null);
    FileSystem fs = FileSystem.getFileSystemClass(uri.getScheme(), conf).getConstructor().newInstance();
    try {
      fs.initialize(uri, conf);
    } catch (IOException thrown) {
      if (!isLogin(thrown)) throw thrown;
      return settings(swiftClientUpToLogin(uri, conf), fields.get("swift"), "fs.swift2d.", handler("swift", uri, conf));
    }
    return settings(follow(fs, "storageClient"), fields.get("cos"), "fs.cos.", handler("cos", uri, conf, uri.getScheme()));
  }

  static boolean isLogin(Throwable thrown) {
    return String.valueOf(thrown.getMessage()).contains("account model");
  }

  static Object swiftClientUpToLogin(URI uri, Configuration conf) throws Exception {
    Object client = Class.forName(PACKAGE + "swift.SwiftAPIClient").getConstructor(URI.class, Configuration.class).newInstance(uri, conf);
    try {
      client.getClass().getMethod("initiate", String.class).invoke(client, uri.getScheme());
    } catch (InvocationTargetException thrown) {
      if (!isLogin(thrown.getCause())) throw thrown;
    }
    return client;
  }

  static Properties handler(String store, Object... arguments) throws Exception {
    for (var method : Class.forName(PACKAGE + store + ".ConfigurationHandler").getMethods()) {
      if (method.getName().equals("initialize")) return (Properties) method.invoke(null, arguments);
    }
    throw new NoSuchMethodException("initialize");
  }

  /** A suffix with an empty path is one of the service's own keys. */
  static Map<String, String> settings(Object client, JsonNode fields, String prefix, Properties service) throws Exception {
    var settings = new HashMap<String, String>();
    for (String suffix : (Iterable<String>) fields::fieldNames) {
      String path = fields.get(suffix).asText();
      Object value = path.isEmpty() ? service.get(prefix + suffix) : follow(client, path);
      if (value != null) settings.put(suffix, value.toString());
    }
    return settings;
  }

  static Object follow(Object from, String path) throws Exception {
    for (String name : path.split("\\.")) from = field(from.getClass(), name).get(from);
    return from;
  }

  static Field field(Class<?> type, String name) {
    try {
      Field field = type.getDeclaredField(name);
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException inherited) {
      return field(type.getSuperclass(), name);
    }
  }
}
