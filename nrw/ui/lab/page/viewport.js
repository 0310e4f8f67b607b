// Panning and zooming a group inside an SVG element. Until the user moves it, it keeps itself fitted.

const MARGIN = 16;
const MIN_LEGIBLE = 0.55;

export function viewport(canvas, group) {
  let [x, y, scale] = [0, 0, 1];
  let bounds = { left: 0, right: 0, bottom: 0 };
  let automatic = true;
  let drag = null;

  const size = () => canvas.getBoundingClientRect();
  const apply = () => group.setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);

  function fit(smallest) {
    const { width, height } = size();
    if (!width) return;
    const wide = bounds.right - bounds.left;
    scale = Math.max(smallest, Math.min(1, (width - 2 * MARGIN) / wide, (height - 2 * MARGIN) / bounds.bottom));
    const centre = wide * scale > width ? 0 : (bounds.left + bounds.right) / 2;
    [x, y] = [width / 2 - centre * scale, MARGIN];
    apply();
  }

  function pan(dx, dy) {
    [x, y, automatic] = [x + dx, y + dy, false];
    apply();
  }

  function zoom(factor, atX = size().width / 2, atY = size().height / 3) {
    const ratio = Math.min(3, Math.max(0.02, scale * factor)) / scale;
    scale *= ratio;
    pan((atX - x) * (1 - ratio), (atY - y) * (1 - ratio));
  }

  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    const unit = event.deltaMode ? 20 : 1;
    const { left, top } = size();
    if (!event.ctrlKey && !event.metaKey) pan(-event.deltaX * unit, -event.deltaY * unit);
    else zoom(Math.exp(-Math.max(-30, Math.min(30, event.deltaY * unit)) / 150), event.clientX - left, event.clientY - top);
  }, { passive: false });
  canvas.addEventListener("pointerdown", (event) => { drag = event; });
  canvas.addEventListener("pointerup", () => { drag = null; });
  canvas.addEventListener("pointermove", (event) => {
    if (!drag || !event.buttons) return;
    const [dx, dy] = [event.clientX - drag.clientX, event.clientY - drag.clientY];
    // Capturing only a real drag leaves clicks to the nodes.
    if (!canvas.hasPointerCapture(event.pointerId) && Math.hypot(dx, dy) < 4) return;
    canvas.setPointerCapture(event.pointerId);
    drag = event;
    pan(dx, dy);
  });
  new ResizeObserver(() => automatic && fit(MIN_LEGIBLE)).observe(canvas);

  return {
    pan,
    zoom,
    fitAll() {
      fit(0.02);
      automatic = scale >= MIN_LEGIBLE;
    },
    reset() {
      automatic = true;
    },
    setBounds(next) {
      bounds = next;
      if (automatic) fit(MIN_LEGIBLE);
    },
    /** Pan just far enough to bring a rectangle of the drawing into view. */
    bringIntoView(left, top, right, bottom) {
      const shift = (low, high, room) => (low < 0 ? MARGIN - low : high > room ? room - MARGIN - high : 0);
      const dx = shift(x + left * scale, x + right * scale, size().width);
      const dy = shift(y + top * scale, y + bottom * scale, size().height);
      if (dx || dy) pan(dx, dy);
    },
  };
}
