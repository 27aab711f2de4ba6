import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Triple;

/** Makes a graph follow a stream. A triple stays until its last copy has left. */
final class SlidingGraph {
  private final Graph graph;
  private final List<StreamElement> elements;
  private final long range;
  private final Map<Triple, Integer> copies = new HashMap<>();
  private int entered;
  private int left;

  SlidingGraph(Graph graph, List<StreamElement> elements, long range) {
    this.graph = graph;
    this.elements = elements;
    this.range = range;
  }

  void moveTo(long time) {
    while (entered < elements.size() && elements.get(entered).time() <= time) {
      for (Triple triple : elements.get(entered++).triples()) {
        if (copies.merge(triple, 1, Integer::sum) == 1) graph.add(triple);
      }
    }
    while (left < entered && elements.get(left).time() <= time - range) {
      for (Triple triple : elements.get(left++).triples()) {
        if (copies.compute(triple, (key, count) -> count == 1 ? null : count - 1) == null) graph.delete(triple);
      }
    }
  }
}
