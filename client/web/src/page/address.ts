// The view is in the URL's fragment, which the browser sends to nobody.
import { create, fromBinary, toBinary, type DescMessage, type MessageShape } from "@bufbuild/protobuf";
import { base64Decode, base64Encode } from "@bufbuild/protobuf/wire";
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";
import { PlaybackSchema, TapSchema, ViewSchema } from "../api.js";
import { filesOf } from "../files/uploads.js";
import { tell, view } from "./workspace.js";

const TOKEN_ITEM = "farframe-token";

const given = new URLSearchParams(location.hash.slice(1));
const key = given.get("key");

function linkWith(parameters: Record<string, string | false | null | undefined>): string {
  const present = Object.entries(parameters).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return new URL(`#${new URLSearchParams(present).toString()}`, location.href).href;
}

function decoded<Schema extends DescMessage>(schema: Schema, name: string): MessageShape<Schema> | undefined {
  const text = given.get(name);
  try {
    return text ? fromBinary(schema, base64Decode(text)) : undefined;
  } catch {
    tell({ kind: "warning", sentence: `The link's ${name} is damaged, and was left out; copy the whole link.` });
    return undefined;
  }
}

/** Sets the view up as the address says, or else as the gateway's command line does. */
export async function followAddress(): Promise<void> {
  view.gateway.url = new URL(".", location.href).href;
  view.gateway.token = key ?? sessionStorage.getItem(TOKEN_ITEM) ?? "";
  view.gateway.routingKey = given.get("route") ?? view.gateway.routingKey;
  const invitation = given.get("watch");
  if (invitation) return view.setAttribute("watch", invitation);
  view.view = decoded(ViewSchema, "view") ?? (await view.gateway.home());
  view.homeCamera = view.view.camera;
  view.buffer = decoded(TapSchema, "buffer") ?? "final";
  view.compare = decoded(TapSchema, "compare");
}

/** A visitor's own token stays with the tab, and out of every link. */
export function signIn(token: string): void {
  sessionStorage.setItem(TOKEN_ITEM, token);
  given.delete("key");
  history.replaceState(null, "", linkWith(Object.fromEntries(given)));
  location.reload();
}

export function viewLink(): string {
  const { clip, speed } = view.view.playback ?? {};
  const playback = create(PlaybackSchema, { clip, speed, timeSeconds: view.frame?.info?.timeSeconds });
  const encoded = <Schema extends DescMessage>(schema: Schema, message?: MessageShape<Schema>) =>
    message && base64Encode(toBinary(schema, message), "url");
  const plain = encoded(TapSchema, create(TapSchema, { address: "final" }));
  return linkWith({
    key,
    route: filesOf(view.view).length > 0 && view.gateway.routingKey,
    view: encoded(ViewSchema, { ...view.view, playback }),
    buffer: encoded(TapSchema, view.buffer) !== plain && encoded(TapSchema, view.buffer),
    compare: encoded(TapSchema, view.compare),
  });
}

/** The gateway takes its key's hash for watching, and for nothing else. */
export async function invitationLink(): Promise<string> {
  return linkWith({ key: key && bytesToHex(sha256(key)), watch: await view.invite() });
}
