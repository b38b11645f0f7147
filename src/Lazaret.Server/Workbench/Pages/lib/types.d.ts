// What the server sends and takes. It serves the type checker alone.
export type Value = string | number | boolean | Value[] | Table;
export type Table = { [key: string]: Value | undefined };
export type Path = (string | number)[];
export type Question = "town" | "institution" | "forecast" | "risk";

export interface Schema {
  $ref?: string;
  anyOf?: Schema[];
  description?: string;
  default?: Value;
  type?: string;
  enum?: string[];
  const?: Value;
  pattern?: string;
  minimum?: number;
  maximum?: number;
  items?: Schema;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | false;
  required?: string[];
}

export interface Catalogue {
  schema: Schema;
  /** Each country's short code, its usual name, and its other names. */
  countries: string[][];
  examples: { name: string[]; summary: string[] };
  choices: Record<string, string[]>;
  folder: string;
  most_upload_megabytes: number;
  most_scenario_megabytes: number;
}

export interface Draft {
  name: string;
  toml: string;
  files: Record<string, string>;
  options: Record<string, string[]>;
  menus: Record<string, string[]>;
}

export interface DraftView {
  draft: Draft;
  values: Table | null;
  refusal: string | null;
}

export interface Edit {
  path: Path;
  value?: Value;
}

export interface Fix {
  option: string;
  value: string | null;
}

export interface Issue {
  is_error: boolean;
  code: string;
  text: string;
  place: string | null;
  line: number | null;
  path: Path | null;
  fixes: Fix[];
  choices: Fix[];
}

export interface Tables {
  arms: { arm: string[]; people: number[]; rollouts: number[] };
  curves: { arm: string[]; measure: string[]; date: string[]; mean: number[]; low: number[]; high: number[] };
  site_types: { type: string[] };
  counts: { date: string[]; days: number[]; count: (number | null)[] };
  columns: { column: string[] };
  reading: { counts: string[]; source: string[] };
  contacts: { day: number[]; date: (string | null)[]; people: number[]; hours: number[] };
  observations: { day: number[]; date: (string | null)[]; kind: string[]; count: number[] };
}

export interface Preview {
  tables: Partial<Tables> | null;
  resolved: Table | null;
  issues: Issue[];
  notes: string[];
}

export interface Progress {
  name: string | null;
  question: Question;
  state: "running" | "done" | "failed" | "cancelled";
  stage: { title: string; share: number; status: string };
  issues: Issue[];
}

export interface Run {
  name: string;
  kind: string;
  finished: string;
  arms: string[];
  question: Question | null;
  command: string | null;
}
