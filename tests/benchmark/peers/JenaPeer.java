import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sys.JenaSystem;

/** Answers continuous queries with Apache Jena. peer_engines.py describes the input and the output. */
final class JenaPeer {
  private record WindowSpec(String graph, String file, long range) {}

  private record Result(long time, List<Binding> rows) {}

  private record Outcome(double seconds, List<Result> results) {}

  private final Query query;
  private final String map;
  private final long step;
  private final List<WindowSpec> windows = new ArrayList<>();

  private JenaPeer(String[] arguments) throws IOException {
    query = QueryFactory.create(Files.readString(Path.of(arguments[0])));
    map = arguments[1];
    step = Long.parseLong(arguments[2]);
    for (int at = 3; at < arguments.length; at += 3) {
      windows.add(new WindowSpec(arguments[at], arguments[at + 1], Long.parseLong(arguments[at + 2])));
    }
  }

  public static void main(String[] arguments) throws IOException {
    JenaSystem.init();
    BufferedReader jobs = new BufferedReader(new InputStreamReader(System.in));
    for (String job = jobs.readLine(); job != null; job = jobs.readLine()) {
      JenaPeer peer = new JenaPeer(job.split("\t"));
      System.out.print(peer.format(peer.run()));
      System.out.flush();
    }
  }

  private Outcome run() {
    DatasetGraph dataset = DatasetGraphFactory.create();
    RDFParser.source(map).lang(Lang.NTRIPLES).parse(dataset.getDefaultGraph());
    long start = System.nanoTime();
    Map<String, List<StreamElement>> streams = new HashMap<>();
    List<SlidingGraph> graphs = new ArrayList<>();
    for (WindowSpec window : windows) {
      Graph graph = dataset.getGraph(NodeFactory.createURI(window.graph()));
      List<StreamElement> elements = streams.computeIfAbsent(window.file(), StreamElement::readAll);
      graphs.add(new SlidingGraph(graph, elements, window.range()));
    }
    List<Result> results = new ArrayList<>();
    for (long time : evaluationTimes(streams.get(windows.get(0).file()))) {
      graphs.forEach(graph -> graph.moveTo(time));
      results.add(new Result(time, evaluate(dataset)));
    }
    return new Outcome((System.nanoTime() - start) / 1e9, results);
  }

  private long[] evaluationTimes(List<StreamElement> elements) {
    return elements.stream()
        .mapToLong(element -> element.time() + (step == 0 ? 0 : Math.floorMod(-element.time(), step)))
        .distinct()
        .toArray();
  }

  private List<Binding> evaluate(DatasetGraph dataset) {
    List<Binding> rows = new ArrayList<>();
    try (QueryExec execution = QueryExec.dataset(dataset).query(query).build()) {
      execution.select().forEachRemaining(rows::add);
    }
    return rows;
  }

  private StringBuilder format(Outcome outcome) {
    StringBuilder text = new StringBuilder();
    for (Result result : outcome.results()) {
      text.append('@').append(result.time()).append('\n');
      for (Binding row : result.rows()) {
        text.append(query.getProjectVars().stream()
            .map(variable -> NodeFmtLib.strNT(row.get(variable)))
            .collect(Collectors.joining("\t", "", "\n")));
      }
    }
    return text.append('=').append(outcome.seconds()).append('\n');
  }
}
