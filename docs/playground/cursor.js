// Where the mouse, a finger or the keyboard places a vortex. Places are fractions of the picture, from its lower left corner.
const MOVES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };
/** A key moves the cursor by this fraction. */
const STRIDE = 0.04;

export function listenForPlaces({ view, cursor, mark }, onPlace) {
  let place = [0.5, 0.5];
  const put = ({ style }, [across, up]) => {
    style.left = `${view.offsetLeft + across * view.clientWidth}px`;
    style.top = `${view.offsetTop + (1 - up) * view.clientHeight}px`;
  };
  // A new vortex takes a moment to show, so its place flashes.
  const choose = (chosen) => {
    put(mark, chosen);
    mark.animate({ opacity: [1, 0] }, 900);
    onPlace(chosen);
  };
  view.onclick = ({ offsetX, offsetY }) =>
    choose([offsetX / view.clientWidth, 1 - offsetY / view.clientHeight]);
  view.onkeydown = (event) => {
    const move = MOVES[event.key];
    if (event.altKey || event.metaKey) return;
    if (move) place = place.map((fraction, k) => Math.max(0, Math.min(1, fraction + STRIDE * move[k])));
    else if (event.key === 'Enter') choose(place);
    else return;
    put(cursor, place);
    event.preventDefault();
  };
  new ResizeObserver(() => put(cursor, place)).observe(view.parentElement);
}
