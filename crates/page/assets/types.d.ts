// What the page and the server tell each other. The crate's Rust has the same names.

interface Button {
  label: string;
  control: string;
  value: string;
}

interface Remark {
  text: string;
  controls: string[];
  buttons: Button[];
}

interface Upload {
  name: string;
  bytes: Blob;
}

interface CarsForm {
  name: string;
  settings: Record<string, string>;
  train: string | null;
  combine: boolean;
  lengths: boolean;
}

interface Table {
  is_of_file: boolean;
  is_cut: boolean;
  columns: { name: string; control: string | null }[];
  rows: { line: number; cells: string[]; is_in_doubt: boolean }[];
}

interface Train {
  cars: number;
  destinations: [label: string, cars: number][];
  spellings: [name: string, label: string][];
  rules: string;
}

interface Reading {
  sheets: string[];
  sheet: string | null;
  table: Table;
  left_out: { line: number; reason: string; text: string; keep: Button | null }[];
  left_out_rows: number;
  notes: Remark[];
  trains: { name: string; cars: number | null }[];
  chosen: string | null;
  train: Train | null;
  problem: Remark | null;
}

interface TrackForm {
  name: string;
  capacity: string;
  length: string;
}

interface OutboundForm {
  name: string;
  order: string[];
  destinations: string[];
}

interface YardForm {
  tracks: TrackForm[];
  outbound: OutboundForm[];
}

type GoalForm = { kind: "fewest-tracks"; track: TrackForm } | { kind: "least-work"; pulls: string };

interface Question {
  cars: CarsForm;
  yard: YardForm;
  goal: GoalForm;
}

interface Work {
  pulls: number;
  cars_moved: number;
}

interface Summary {
  status: "optimal" | "feasible" | "infeasible" | "unknown";
  verdict: string;
  tracks: number;
  work: Work | null;
  steps: number;
}

type RunEvent =
  | { event: "waiting" }
  | { event: "answer"; answer: Summary; is_final: boolean }
  | { event: "alternative"; answer: Summary }
  | { event: "tracks"; best: number; lower_bound: number }
  | { event: "work"; best: Work | null; lower_bound: Work }
  | { event: "problem"; problem: Remark };

/** `picture` and `tables` are markup by our own writers, which escape the user's text. */
interface Step {
  title: string;
  picture: string;
  tables?: string;
  text?: string;
}
