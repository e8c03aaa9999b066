// The work, and what the page and the server tell each other. The crate's Rust has the same names.

/** All that the user has given. It is plain JSON, with each number as it was typed. */
interface Work {
  inbound: CarList;
  standing: CarList;
  /** The user's own plan. */
  plan: Upload | null;
  /** The fewest tracks like `each` for one hump, or the least work in the hump or flat `yard`. */
  goal: "fewest" | "hump" | "flat";
  minimize: "" | "moves";
  each: Room;
  /** The name of the track on which the inbound cars stand in a flat yard. */
  arrival: string;
  yard: YardForm;
  /** Whether one train takes whatever comes. If not, a new destination waits for the user. */
  takesAll: boolean;
  /** While the yard is an example's, its tracks as they came, in JSON. */
  exampleTracks: string | null;
}

interface Change {
  isTyping: boolean;
  notice: string;
}

type Slot = "inbound" | "standing";

interface Upload {
  name: string;
  /** What the store has its bytes under. */
  id: string;
  /** Why it has none, if so. */
  fault: string;
  isExample: boolean;
}

/** A file of cars, and how to read it. */
interface CarList {
  file: Upload | null;
  settings: Record<string, string>;
  train: string | null;
  combine: boolean;
  /** The table for which the settings were chosen, until they have been fitted to this one. */
  earlier: Earlier | null;
}

interface Earlier {
  name: string;
  headers: string[];
}

interface Room {
  capacity: string;
  length: string;
}

interface TrackForm extends Room {
  name: string;
  seconds: string;
  closed: boolean;
}

type TrainList = "first" | "order" | "destinations" | "last";

interface OutboundForm extends Record<TrainList, string[]> {
  name: string;
  tracks: string;
  max_cars: string;
  /** Indexes of tracks, which outlast a change of name. */
  on: number[];
}

interface StayForm {
  destinations: string[];
  together: string[];
  others: boolean;
}

interface YardForm {
  tracks: TrackForm[];
  outbound: OutboundForm[];
  stay: StayForm;
  lead: Room & { through: boolean };
  time: { move: string; car: string; ladder: string };
  pulls: string;
}

interface Question extends Work {
  /** The one more track of the comparison. */
  spare: TrackForm;
}

/** A question that has been sent, and the address of its run. */
interface Asking {
  run: string;
  question: Question;
  files: (Upload | null)[];
}

type Loader = (step: number, width: number, signal: AbortSignal) => Promise<Response>;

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

type Opened =
  | { kind: "list"; has_tracks: boolean }
  | { kind: "yard"; yard: YardForm; has_cars: boolean }
  | { kind: "plan"; goal: Work["goal"] };

interface Table {
  is_of_file: boolean;
  is_cut: boolean;
  columns: { name: string; control: string | null }[];
  rows: { line: number; cells: string[]; is_in_doubt: boolean }[];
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
  train: { cars: number; destinations: number; tracks: number; rules: string } | null;
  problem: Remark | null;
  refit: { choices: Pick<CarList, "settings" | "earlier">; dropped: string[] } | null;
}

/** The standing and the inbound cars together. */
interface Cars {
  destinations: [label: string, cars: number][];
  spellings: [name: string, label: string][];
  tracks: string[];
  missing_tracks: string[];
}

/** The number of cars for each of today's destinations. */
type Today = Map<string, number>;

interface Readings extends Record<Slot, Reading | null> {
  cars: Cars | null;
  problem: Remark | null;
  notes: Remark[];
}

interface Summary {
  status: "optimal" | "feasible" | "infeasible" | "unknown";
  headline: string;
  verdict: Remark;
  figures: [title: string, text: string][];
  tracks: number;
  steps: number;
}

type RunEvent =
  | { event: "waiting" }
  | { event: "answer"; answer: Summary; is_final: boolean }
  | { event: "own"; answer: Summary }
  | { event: "own-faults"; faults: Remark[] }
  | { event: "alternative"; tracks: number; answer: Summary | null }
  | { event: "progress"; better: string | null; bound: string }
  | { event: "problem"; problem: Remark };

/** `picture` and `tables` are markup by our own writers, which escape the user's text. */
interface Step {
  title: string;
  picture: string;
  tables?: string;
  text?: string;
}
