// All that the page has for a framework. A property or a text may be a function, which `refresh` reads again.

type Live<T> = T | (() => T);
type Tags = HTMLElementTagNameMap;
type Properties<E> = { [Key in keyof E]?: Key extends `on${string}` ? E[Key] : Live<E[Key]> };
export type Child = Node | Live<string> | false | undefined;

const updates = new WeakMap<Node, (() => void)[]>();
let scheduled = false;

function update(node: Node): void {
  for (const action of updates.get(node) ?? []) action();
  if (!(node instanceof HTMLElement && node.hidden)) node.childNodes.forEach(update);
}

/** Brings all that is shown up to date, once before the next paint. */
export function refresh(): void {
  if (scheduled) return;
  scheduled = true;
  requestAnimationFrame(() => {
    scheduled = false;
    update(document.body);
  });
}

/** Calls `apply` at a refresh if `read` gives something new, unless the node is within a hidden one. */
export function watch<N extends Node, T>(node: N, read: () => T, apply: (value: T, node: N) => void): N {
  let last: [T] | undefined;
  const action = () => {
    const value = read();
    if (last && Object.is(last[0], value)) return;
    last = [value];
    apply(value, node);
  };
  updates.set(node, [...(updates.get(node) ?? []), action]);
  return node;
}

/** Strings become text, and never markup. */
function nodesOf(children: Child[]): (Node | string)[] {
  return children.flatMap((child) =>
    typeof child === "function" ? watch(new Text(), child, (data, text) => (text.data = data)) : child || [],
  );
}

/** Takes "tag.class.class". */
export function h<Tag extends keyof Tags>(
  selector: Tag | `${Tag}.${string}`,
  properties: Properties<Tags[Tag]> = {},
  ...children: Child[]
): Tags[Tag] {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag as Tag);
  element.classList.add(...classes);
  element.append(...nodesOf(children));
  for (const [key, value] of Object.entries(properties)) {
    const assign = (now: unknown) => {
      // A slider that is being dragged is ahead of the server.
      if (key !== "value" || !element.matches("input:active")) Object.assign(element, { [key]: now });
    };
    if (typeof value === "function" && !key.startsWith("on")) watch(element, value as () => unknown, assign);
    else assign(value);
  }
  return element;
}

/** Children that are made anew whenever the key changes. */
export function keyed<T>(key: () => T, build: (key: T) => Child[]): HTMLElement {
  return watch(h("div.contents"), key, (value, element) => element.replaceChildren(...nodesOf(build(value))));
}

/**
 * The answer for the newest key, or the last one until that comes. It asks one question at a time, and none while the
 * key is undefined or nobody reads it.
 */
export function fetched<T>(key: () => string | undefined, ask: () => Promise<T>, fail: (problem: unknown) => void) {
  let answer: T | undefined;
  let asked: string | undefined;
  let busy = false;
  return (): T | undefined => {
    const wanted = key();
    if (busy || wanted === undefined || wanted === asked) return answer;
    [asked, busy] = [wanted, true];
    ask()
      .then((value) => (answer = value), fail)
      .finally(() => {
        busy = false;
        refresh();
      });
    return answer;
  };
}

/** Runs the action once calls have stopped for that long. */
export function settled(milliseconds: number, action: () => void): () => void {
  let timer: number | undefined;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, milliseconds);
  };
}
