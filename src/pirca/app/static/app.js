// Goes to a cell of a grid, which may not have been built yet.
async function pointAt(id, row, field) {
  for (let tries = 0; tries < 100 && !getElement(id)?.api?.getDisplayedRowAtIndex(row); tries++) {
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  const api = getElement(id)?.api;
  api?.ensureIndexVisible(row, "middle");
  api?.ensureColumnVisible(field, "middle");
  api?.setFocusedCell(row, field);
}

// At once: the grid's own event comes later, and a click on another tab may overtake it.
function reportEdit({ context, data, colDef, oldValue, newValue }) {
  if ((newValue ?? "") === (oldValue ?? "")) return false;
  getElement(context.id)?.$emit("edit", { ...data }, colDef.field, newValue ?? "");
  data[colDef.field] = newValue;
  return true;
}

// A field is saved when it is left.
addEventListener("beforeunload", () => document.activeElement?.blur());
