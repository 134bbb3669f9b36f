/** A function that runs `action` after `delay` milliseconds, once for all the calls made meanwhile. */
export function throttled(action: () => unknown, delay: number): () => void {
  let waiting = false;
  return () => {
    if (waiting) return;
    waiting = true;
    setTimeout(() => {
      waiting = false;
      action();
    }, delay);
  };
}
