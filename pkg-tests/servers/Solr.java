// Starts Solr on loopback, with the port that is given and the cores of the working directory.

import java.nio.file.Path;
import org.apache.solr.embedded.JettyConfig;
import org.apache.solr.embedded.JettySolrRunner;

public class Solr {
  public static void main(String[] args) throws Exception {
    JettyConfig config = JettyConfig.builder().setPort(Integer.parseInt(args[0])).useOnlyHttp1(true).build();
    new JettySolrRunner(Path.of("").toAbsolutePath().toString(), config).start(false);
    Thread.currentThread().join();
  }
}
