import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.system.StreamRDFBase;
import org.apache.jena.sparql.core.Quad;

/** A graph, and its time in microseconds since 1970. */
record StreamElement(long time, List<Triple> triples) {
  /** Reads N-Quads in which each element starts with its time, in the default graph. */
  static List<StreamElement> readAll(String file) {
    List<StreamElement> elements = new ArrayList<>();
    RDFParser.source(file).lang(Lang.NQUADS).parse(new StreamRDFBase() {
      @Override
      public void quad(Quad quad) {
        if (quad.isDefaultGraph()) {
          Instant time = Instant.parse(quad.getObject().getLiteralLexicalForm());
          long microseconds = time.getEpochSecond() * 1_000_000 + time.getNano() / 1000;
          elements.add(new StreamElement(microseconds, new ArrayList<>()));
        } else {
          elements.get(elements.size() - 1).triples().add(quad.asTriple());
        }
      }
    });
    return elements;
  }
}
