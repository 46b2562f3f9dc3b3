// A tap, a click or Enter opens a figure at its full size, in a window that scrolls.
document.addEventListener("DOMContentLoaded", () => {
  const dialog = document.createElement("dialog");
  dialog.className = "enlarged";
  dialog.innerHTML = '<button type="button">Close</button><div tabindex="0"></div>';
  dialog.addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => dialog.lastChild.replaceChildren());
  document.body.append(dialog);

  for (const image of document.querySelectorAll("article .cell_output img")) {
    const button = document.createElement("button");
    button.type = "button";
    button.className = "enlarge";
    image.replaceWith(button);
    button.append(image);
    button.addEventListener("click", () => {
      dialog.lastChild.replaceChildren(image.cloneNode());
      dialog.ariaLabel = image.alt;
      dialog.showModal();
    });
  }
});
