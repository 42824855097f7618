// three.js as a peer: it renders and reads back. The jobs and replies are those of peers.py.
import * as THREE from "three";
import {MeshoptDecoder} from "three/addons/libs/meshopt_decoder.module.js";
import {GLTFLoader} from "three/addons/loaders/GLTFLoader.js";
import {HDRLoader} from "three/addons/loaders/HDRLoader.js";
import {EffectComposer} from "three/addons/postprocessing/EffectComposer.js";
import {FXAAPass} from "three/addons/postprocessing/FXAAPass.js";
import {GTAOPass} from "three/addons/postprocessing/GTAOPass.js";
import {OutputPass} from "three/addons/postprocessing/OutputPass.js";
import {RenderPass} from "three/addons/postprocessing/RenderPass.js";
import {UnrealBloomPass} from "three/addons/postprocessing/UnrealBloomPass.js";

const UP = new THREE.Vector3(0, 1, 0);

/** One instanced draw for each mesh in each square of the ground, so that the frustum still culls. Lights go. */
function batched(model, cell) {
  const batches = new Map();
  model.updateMatrixWorld();
  model.traverse((mesh) => {
    if (!mesh.isMesh) return;
    const {x, z} = mesh.getWorldPosition(new THREE.Vector3());
    const key = [mesh.geometry.id, mesh.material.id, Math.floor(x / cell), Math.floor(z / cell)].join();
    if (!batches.has(key)) batches.set(key, []);
    batches.get(key).push(mesh);
  });
  const group = new THREE.Group();
  for (const meshes of batches.values()) {
    const batch = new THREE.InstancedMesh(meshes[0].geometry, meshes[0].material, meshes.length);
    meshes.forEach((mesh, index) => batch.setMatrixAt(index, mesh.matrixWorld));
    group.add(batch);
  }
  return group;
}

function sunOver({center, radius}, {sun, sun_intensity: intensity}) {
  const light = new THREE.DirectionalLight(0xffffff, intensity);
  light.position.fromArray(sun).setLength(radius).add(center);
  light.target.position.copy(center);
  light.castShadow = true;
  light.shadow.mapSize.set(2048, 2048);
  light.shadow.normalBias = radius / 500;
  Object.assign(light.shadow.camera, {left: -radius, right: radius, bottom: -radius, top: radius, near: 0, far: 2 * radius});
  return light;
}

async function load(renderer, view) {
  const {scene: loaded} = await new GLTFLoader().setMeshoptDecoder(MeshoptDecoder).loadAsync("scene.glb");
  const model = view.batch_cell ? batched(loaded, view.batch_cell) : loaded;
  model.traverse((object) => { object.castShadow = object.receiveShadow = true; });
  const bounds = new THREE.Box3().setFromObject(model).getBoundingSphere(new THREE.Sphere());
  const sun = sunOver(bounds, view);
  const scene = new THREE.Scene().add(model, sun, sun.target);
  scene.environment = await new HDRLoader().loadAsync("sky.hdr");
  scene.environment.mapping = THREE.EquirectangularReflectionMapping;
  scene.updateMatrixWorld();
  scene.matrixWorldAutoUpdate = false;
  Object.assign(renderer.shadowMap, {enabled: true, autoUpdate: false, needsUpdate: true});

  const [width, height] = view.size;
  renderer.setSize(width, height);
  const camera = new THREE.PerspectiveCamera(view.fov, width / height, view.near, view.far);
  const composer = new EffectComposer(renderer);
  const ao = new GTAOPass(scene, camera, width, height);
  ao.updateGtaoMaterial({radius: view.ao_radius, thickness: 2 * view.ao_radius});
  const bloom = new UnrealBloomPass(new THREE.Vector2(width, height), 0.1, 0.5, 1);
  for (const pass of [new RenderPass(scene, camera), ao, bloom, new OutputPass(), new FXAAPass()]) composer.addPass(pass);

  const gl = renderer.getContext();
  const pixels = new Uint8Array(width * height * 4);
  const target = new THREE.Vector3(...view.target);
  return function timeFrame(degrees, effects) {
    const start = performance.now();
    camera.position.fromArray(view.eye).sub(target).applyAxisAngle(UP, THREE.MathUtils.degToRad(degrees)).add(target);
    camera.lookAt(target);
    if (effects) composer.render(); else renderer.render(scene, camera);
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    return performance.now() - start;
  };
}

export async function serve() {
  const renderer = new THREE.WebGLRenderer({antialias: false});
  renderer.toneMapping = THREE.NeutralToneMapping;
  const gl = renderer.getContext();
  const exchange = async (reply) => (await fetch("reply", {method: "POST", body: JSON.stringify(reply)})).json();

  const view = await exchange({device: gl.getParameter(gl.getExtension("WEBGL_debug_renderer_info").UNMASKED_RENDERER_WEBGL),
                               version: `r${THREE.REVISION}`});
  const timeFrame = await load(renderer, view);
  for (let reply = {}; ;) {
    const {effects, picture, seconds} = await exchange(reply);
    if (picture) {
      timeFrame(0, effects);
      reply = {png: renderer.domElement.toDataURL().split(",")[1]};
      continue;
    }
    reply = {ms: []};
    for (let spent = 0; spent < 1000 * seconds; spent += reply.ms.at(-1)) {
      reply.ms.push(timeFrame(0.5 * (reply.ms.length + 1), effects));
    }
  }
}
