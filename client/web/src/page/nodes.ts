import { create, toJsonString } from "@bufbuild/protobuf";
import { NodeEditSchema, RenderService, ViewSchema, type ListNodesRequest, type Node, type NodeEdit } from "../api.js";
import { fetched, h, keyed, refresh, settled } from "./dom.js";
import { button, counted, searchField } from "./widgets.js";
import { complain, view } from "./workspace.js";

const PAGE = 200;

type Flag = "visible" | "outlined";

const keyOf = (id: number) => `#${id - 1}`;
const flagOf = (id: number, flag: Flag) => view.edits.nodes[keyOf(id)]?.[flag];

/** The view's edits with that flag set for some nodes, and if `alone`, unset for all others. */
function withFlag(flag: Flag, values: [number, boolean | undefined][], alone: boolean, edits = view.edits) {
  const nodes = new Map(Object.entries(edits.nodes));
  const put = (key: string, value?: boolean) => {
    const edit: NodeEdit = { ...(nodes.get(key) ?? create(NodeEditSchema)), [flag]: value };
    const says = (part: unknown) =>
      Array.isArray(part) ? part.length > 0 : ["boolean", "number"].includes(typeof part);
    if (Object.values(edit).some(says)) nodes.set(key, edit);
    else nodes.delete(key);
  };
  if (alone) for (const key of [...nodes.keys()]) put(key);
  for (const [id, value] of values) put(keyOf(id), value);
  return { ...edits, nodes: Object.fromEntries(nodes) };
}

/** As they are with nothing hidden here. */
async function listNodes(filter: ListNodesRequest["filter"], first = 0, count = 0) {
  const request = { view: { ...view.view, edits: withFlag("visible", [], true) }, filter, first, count };
  const found = { nodes: [] as Node[], total: 0 };
  for await (const { event } of view.gateway.stream(RenderService.method.listNodes, request)) {
    if (event.case === "page")
      Object.assign(found, { nodes: found.nodes.concat(event.value.nodes), total: event.value.total });
  }
  return found;
}

const findNode = async (id: number) => (await listNodes({ case: "key", value: keyOf(id) })).nodes[0];

/** Hides the siblings of the node and of its ancestors, but for those without meshes: lights stay on. */
async function isolate(id: number): Promise<void> {
  const values: [number, boolean][] = [];
  for (let node = await findNode(id); node; node = node.parentId ? await findNode(node.parentId) : undefined) {
    if (!node.visible) values.push([node.id, true]);
    for (const sibling of (await listNodes({ case: "parentId", value: node.parentId })).nodes)
      if (sibling.id !== node.id && sibling.boundsMin) values.push([sibling.id, false]);
  }
  view.edits = withFlag("visible", values, true);
}

async function frameNode(id: number): Promise<void> {
  const { boundsMin, boundsMax } = (await findNode(id)) ?? {};
  if (boundsMin && boundsMax)
    view.move((rig) => rig.frame(view.canvas.width / view.canvas.height, [boundsMin, boundsMax]));
}

export function nodeButtons(id: number, name: string, visibleInFile = true): HTMLElement[] {
  const visible = () => flagOf(id, "visible") ?? visibleInFile;
  const toggle = () =>
    (view.edits = withFlag("visible", [[id, visible() === visibleInFile ? !visible() : undefined]], false));
  return [
    button(`Frame ${name}`, () => frameNode(id).catch(complain), { icon: "frame", bare: true, help: "Frame" }),
    button(`Isolate ${name}`, () => isolate(id).catch(complain), { icon: "isolate", bare: true, help: "Isolate" }),
    button(`Hide ${name}`, toggle, { icon: "eye", bare: true, help: "Hide", pressed: () => !visible() }),
  ];
}

function nodeRow({ id, name: given, path, childCount, visible }: Node): HTMLElement {
  let open = false;
  const name = given || keyOf(id);
  const outlined = () => flagOf(id, "outlined") === true;
  const outline = () => (view.edits = withFlag("outlined", outlined() ? [] : [[id, true]], true));
  return h(
    "li",
    {},
    h(
      "div.node",
      {},
      button(`Children of ${name}`, () => (open = !open), {
        icon: "more",
        bare: true,
        expanded: () => open,
        disabled: () => childCount === 0,
      }),
      button(name, outline, { help: path, pressed: outlined }),
      ...nodeButtons(id, name, visible),
    ),
    childCount > 0 && h("ul", { hidden: () => !open }, nodePages({ case: "parentId", value: id })),
  );
}

/** A page, fetched when it first shows, and a button for the next. */
function nodePages(filter: ListNodesRequest["filter"], first = 0): HTMLElement {
  let more = false;
  const page = fetched(
    () => view.sessionId || undefined,
    () => listNodes(filter, first, PAGE),
    complain,
  );
  return keyed(page, (found) => {
    if (!found) return [];
    const left = found.total - first - found.nodes.length;
    const rest = () =>
      more
        ? nodePages(filter, first + PAGE)
        : h(
            "li",
            {},
            button(`${counted(left)} more`, () => (more = true)),
          );
    return [
      ...found.nodes.map(nodeRow),
      found.total === 0 && h("li.help", {}, "There are none."),
      left > 0 &&
        keyed(
          () => more,
          () => [rest()],
        ),
    ];
  });
}

export function nodesTab(): HTMLElement {
  let [typed, search] = ["", ""];
  const searchSoon = settled(250, () => {
    search = typed;
    refresh();
  });
  const source = () =>
    toJsonString(ViewSchema, create(ViewSchema, { scene: view.scene, subscene: view.view.subscene }));
  const nothingHidden = () => Object.values(view.edits.nodes).every(({ visible }) => visible === undefined);
  return h(
    "section",
    {},
    h(
      "div.tools",
      {},
      searchField("Find a node", (text) => {
        typed = text;
        searchSoon();
      }),
      button("Show all", () => (view.edits = withFlag("visible", [], true)), { disabled: nothingHidden }),
    ),
    h(
      "ul.tree",
      { ariaLabel: "Nodes" },
      keyed(
        () => source() + search,
        () => [nodePages(search ? { case: "search", value: search } : { case: "parentId", value: 0 })],
      ),
    ),
  );
}
