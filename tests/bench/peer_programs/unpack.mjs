// node unpack.mjs IN.glb OUT.glb: a copy without meshopt compression, which VTK cannot read.
import {NodeIO} from "@gltf-transform/core";
import {ALL_EXTENSIONS, EXTMeshoptCompression} from "@gltf-transform/extensions";
import {MeshoptDecoder} from "meshoptimizer";

const [source, copy] = process.argv.slice(2);
await MeshoptDecoder.ready;
const io = new NodeIO().registerExtensions(ALL_EXTENSIONS).registerDependencies({"meshopt.decoder": MeshoptDecoder});
const document = await io.read(source);
document.createExtension(EXTMeshoptCompression).dispose();
await io.write(copy, document);
