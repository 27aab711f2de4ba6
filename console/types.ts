// The members of the server's answers that the console reads. /openapi.json has them all.

export type Language = "sparql" | "tequila" | "xalib";
export type ResultKind = "solutions" | "boolean" | "graph";

export interface Stream {
  name: string;
  clock: "event" | "arrival" | null;
  lateness: string;
  progress: string | null;
  publisher: string | null;
  readers: string[];
  elements: number;
  triples: number;
  late: number;
  buffered: number;
  retained: number;
  retainedBytes: number;
  lastSequence: number;
}

export interface Query {
  name: string;
  text: string;
  language: Language;
  state: "running" | "paused" | "failed";
  error?: string;
  operator: "RSTREAM" | "ISTREAM" | "DSTREAM";
  result: ResultKind;
  streams: string[];
  publishes: string | null;
  waitingOn: string | null;
  progress: string | null;
  warnings: string[];
  elements: number;
  evaluations: number;
  reports: number;
  rows: number;
  memoryBytes: number;
  /** Only in a cluster, as is `nodes`, which has a name for each part. */
  partitions?: number;
  nodes?: string[];
}

export interface ClusterNode {
  name: string;
  self: boolean;
  coordinator: boolean;
  /** A name for each part. */
  queries: string[];
}

export type Cluster = { name: null } | { name: string; node: string; ready: boolean; position: number; checkpoint: number; nodes: ClusterNode[] };

export interface Health {
  status: "ok" | "recovering" | "cannot write" | "not in cluster";
}

export interface PlanNode {
  operator: string;
  detail: string;
  rows: number;
  changes: number;
  inputs: PlanNode[];
}

export interface Remark {
  detail: string;
  line?: number;
  column?: number;
}

export interface Verdict {
  result: ResultKind;
  warnings: Remark[];
}

export interface Receipt {
  elements: number;
  triples: number;
  late: number;
  warnings?: string[];
}
