// The rows of the file with each column's role, and the rows left out.

import { button, counted, make } from "./dom.js";

/**
 * @param {HTMLElement} place
 * @param {Reading} reading
 * @param {(control: string) => string} roleOf The role that a menu gives to its column.
 * @returns {void}
 */
export function showTable(place, { table, left_out }, roleOf) {
  const reasons = new Map(left_out.map((row) => [row.line, row.reason]));
  const headers = table.columns.map(({ name, control }) => {
    const role = control ? roleOf(control) : "not used";
    const className = control ? "used" : "";
    return make("th", { className, scope: "col" }, make("span", { className: "role" }, role), name);
  });
  const rows = table.rows.map(({ line, cells, is_in_doubt }) => {
    const isLeftOut = table.is_of_file && reasons.has(line);
    const mark = isLeftOut ? " left out" : is_in_doubt ? " in doubt" : "";
    return make(
      "tr",
      { className: isLeftOut ? "left-out" : is_in_doubt ? "in-doubt" : "" },
      make("th", { scope: "row" }, `${line}${mark}`),
      ...cells.map((cell, at) => make("td", { className: headers[at]?.className ?? "" }, cell)),
    );
  });
  const corner = make("th", { scope: "col" }, table.is_of_file ? "Row" : "Car");
  place.hidden = headers.length === 0;
  place.tabIndex = 0;
  place.replaceChildren(
    make(
      "table",
      { className: "rows" },
      table.is_cut && make("caption", {}, `Only the first ${rows.length} rows are shown.`),
      make("thead", {}, make("tr", {}, corner, ...headers)),
      make("tbody", {}, ...rows),
    ),
  );
}

/**
 * @param {HTMLElement} place
 * @param {Reading} reading
 * @param {(advice: Button) => void} follow
 * @returns {void}
 */
export function showLeftOut(place, { left_out, left_out_rows }, follow) {
  const rows = left_out.map(({ line, reason, text, keep }) =>
    make(
      "li",
      {},
      make("span", { className: "quiet" }, `Row ${line}, ${reason}: `),
      `${text} `,
      keep !== null && button(keep.label, () => follow(keep), { className: "link" }),
    ),
  );
  const more = left_out_rows - rows.length;
  place.hidden = left_out_rows === 0;
  place.replaceChildren(
    make("h3", {}, `${counted(left_out_rows, "row")} left out`),
    make("ul", {}, ...rows, more > 0 && make("li", {}, `and ${more} more`)),
  );
}
