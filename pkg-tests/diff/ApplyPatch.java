// For each path P among the arguments, applies the RDF Patch P.rdfp to P.nq with Jena, and writes the result to P.out.

import java.io.FileInputStream;
import java.io.FileOutputStream;
import org.apache.jena.rdfpatch.RDFPatchOps;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.lang.LabelToNode;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sys.JenaSystem;

public class ApplyPatch {
  public static void main(String[] paths) throws Exception {
    JenaSystem.init();
    for (String path : paths) {
      var dataset = DatasetGraphFactory.createTxnMem();
      var parser = RDFParser.source(path + ".nq").labelToNode(LabelToNode.createUseLabelAsGiven());
      dataset.executeWrite(() -> parser.parse(dataset));
      try (var patch = new FileInputStream(path + ".rdfp"); var out = new FileOutputStream(path + ".out")) {
        RDFPatchOps.applyChange(dataset, RDFPatchOps.read(patch));
        RDFDataMgr.write(out, dataset, Lang.NQUADS);
      }
    }
  }
}
