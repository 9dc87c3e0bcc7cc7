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
