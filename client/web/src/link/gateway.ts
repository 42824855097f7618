import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import type { DescMessage, MessageInitShape, MessageShape } from "@bufbuild/protobuf";
import { bytesToHex, randomBytes } from "@noble/hashes/utils";
import { AssetService, ListScenesRequestSchema, RenderService, ViewSchema, type View } from "../api.js";

/** The status codes of gRPC that are acted on. */
export const Code = {
  ok: 0,
  cancelled: 1,
  invalidArgument: 3,
  exhausted: 8,
  missingFile: 9,
  aborted: 10,
  unavailable: 14,
  unauthenticated: 16,
} as const;

/** A status code, and one sentence for the user. */
export class CallError extends Error {
  override readonly name = "CallError";

  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

export function asCallError(problem: unknown): CallError {
  if (problem instanceof CallError) return problem;
  return new CallError(Code.aborted, problem instanceof Error ? problem.message : String(problem));
}

interface Method<In extends DescMessage, Out extends DescMessage> {
  name: string;
  parent?: { typeName: string };
  input: In;
  output: Out;
}

const MOST_UNSENT_BYTES = 4 << 20;

export const sleep = (milliseconds: number) => new Promise<void>((wake) => setTimeout(wake, milliseconds));

/** One call, on a WebSocket of its own. Iterating gives its answers, and throws unless it ends well. */
export class Call<In extends DescMessage, Out extends DescMessage> {
  receivedBytes = 0;
  readonly #input: In;
  readonly #output: Out;
  readonly #socket: WebSocket;
  readonly #early: (string | Uint8Array)[];
  readonly #answers: ArrayBuffer[] = [];
  #end?: CallError;
  #wake?: () => void;

  constructor(method: Method<In, Out>, url: URL, greeting: string) {
    this.#input = method.input;
    this.#output = method.output;
    this.#early = [greeting];
    this.#socket = new WebSocket(url);
    this.#socket.binaryType = "arraybuffer";
    this.#socket.onopen = () => this.#early.splice(0).forEach((message) => this.#socket.send(message));
    this.#socket.onclose = () => this.#finish(Code.unavailable, `The gateway at ${url.host} does not answer.`);
    this.#socket.onmessage = ({ data }: MessageEvent<ArrayBuffer | string>) => {
      if (typeof data === "string") return this.#finish(parseInt(data), data.slice(data.indexOf(" ") + 1));
      this.receivedBytes += data.byteLength;
      this.#answers.push(data);
      this.#wake?.();
    };
  }

  get ended(): boolean {
    return this.#end !== undefined;
  }

  send(request: MessageInitShape<In>): void {
    this.#transmit(toBinary(this.#input, create(this.#input, request)));
  }

  /** Waits until little is left to send. A WebSocket has no event for that. */
  async drained(): Promise<void> {
    while (!this.#end && (this.#early.length > 0 || this.#socket.bufferedAmount > MOST_UNSENT_BYTES)) await sleep(5);
  }

  sendNoMore(): void {
    this.#transmit("end");
  }

  cancel(code: number = Code.cancelled, message = "Cancelled."): void {
    this.#answers.length = 0;
    this.#finish(code, message);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<MessageShape<Out>> {
    try {
      for (;;) {
        const answer = this.#answers.shift();
        if (answer) yield fromBinary(this.#output, new Uint8Array(answer));
        else if (this.#end?.code === Code.ok) return;
        else if (this.#end) throw this.#end;
        else await new Promise<void>((wake) => (this.#wake = wake));
      }
    } finally {
      this.cancel();
    }
  }

  async lastAnswer(): Promise<MessageShape<Out>> {
    let last = create(this.#output);
    for await (last of this);
    return last;
  }

  #transmit(message: string | Uint8Array): void {
    if (this.#socket.readyState === WebSocket.CONNECTING) this.#early.push(message);
    else if (this.#socket.readyState === WebSocket.OPEN) this.#socket.send(message);
  }

  #finish(code: number, message: string): void {
    this.#end ??= new CallError(code, message);
    this.#socket.close();
    this.#wake?.();
  }
}

/** The way to a server, through `farframe web`. */
export class Gateway {
  /** The methods that can be called. */
  readonly render = RenderService.method;
  readonly assets = AssetService.method;
  url = location.origin;
  /** The key in the gateway's link, or else the visitor's own token. */
  token = "";
  /** Keeps all calls on one of a proxy's servers. */
  routingKey = bytesToHex(randomBytes(12));

  open<In extends DescMessage, Out extends DescMessage>(method: Method<In, Out>, routingKey = this.routingKey) {
    const url = new URL(
      [method.parent?.typeName, method.name].filter(Boolean).join("/"),
      new URL(this.url, location.href),
    );
    url.protocol = url.protocol.replace("http", "ws");
    return new Call(method, url, `${routingKey} ${this.token}`);
  }

  stream<In extends DescMessage, Out extends DescMessage>(method: Method<In, Out>, request: MessageInitShape<In>) {
    const call = this.open(method);
    call.send(request);
    call.sendNoMore();
    return call;
  }

  /** The only answer, or the one that follows the reports of progress. */
  ask<In extends DescMessage, Out extends DescMessage>(method: Method<In, Out>, request: MessageInitShape<In>) {
    return this.stream(method, request).lastAnswer();
  }

  /** The view on the gateway's command line. Asking makes it upload that view's files, if the server lacks them. */
  home(): Promise<View> {
    return this.ask({ name: "home", input: ListScenesRequestSchema, output: ViewSchema }, {});
  }
}
