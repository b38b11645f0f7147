// The part of plotly.js that Lazaret's pages call. It serves the type checker and is not shipped.
declare namespace Plotly {
  /** Traces, layouts and options are plotly's own open sets of attributes. */
  type Attributes = Record<string, any>;

  /** An element after it has been drawn in. */
  interface Plot extends HTMLElement {
    data: Attributes[];
    layout: Attributes;
  }

  const Icons: Record<string, object>;
  const Plots: { resize(plot: HTMLElement): void };

  function newPlot(plot: HTMLElement, data: Attributes[], layout: Attributes, options: Attributes): Promise<Plot>;
  function react(plot: HTMLElement, data: Attributes[], layout: Attributes, options: Attributes): Promise<Plot>;
  function restyle(plot: HTMLElement, change: Attributes, traces: number[]): Promise<Plot>;
  function purge(plot: HTMLElement): void;
  function downloadImage(figure: { data: Attributes[]; layout: Attributes }, options: Attributes): Promise<string>;
}
