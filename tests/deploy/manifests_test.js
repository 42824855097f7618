// The Kubernetes manifests against the API's schemas, and all that is deployed against what it refers to.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import YAML from "yaml";

const read = (path) => readFileSync(`${process.env.FARFRAME_DEPLOY}/${path}`, "utf8");
const kustomization = YAML.parse(read("kubernetes/kustomization.yaml"));
const objects = kustomization.resources.flatMap((file) =>
  YAML.parseAllDocuments(read(`kubernetes/${file}`)).map((document) => {
    assert.deepEqual(document.errors, [], file);
    return document.toJS();
  }),
);
const find = (kind, name) => objects.find((object) => object.kind === kind && object.metadata.name === name);
const podOf = (name) => find("Deployment", name).spec.template;
const variablesOf = (name) => Object.fromEntries(podOf(name).spec.containers[0].env.map((v) => [v.name, v.value]));

// The schemas let unknown fields pass. But a validator reads each field that it knows, so the rest are misspelt.
function watchReads(value, path, unread) {
  if (typeof value !== "object" || value === null) return value;
  const fields = Array.isArray(value) ? [] : {};
  for (const [key, field] of Object.entries(value)) {
    unread.add(`${path}.${key}`);
    fields[key] = watchReads(field, `${path}.${key}`, unread);
  }
  const get = (target, key) => {
    unread.delete(`${path}.${String(key)}`);
    return target[key];
  };
  return new Proxy(fields, { get });
}

async function validate(object) {
  const models = await import(`kubernetes-models/${object.apiVersion}/${object.kind}`);
  const unread = new Set();
  models[object.kind].prototype.validate.call(watchReads(object, object.kind, unread));
  if (unread.size > 0) throw new Error(`unknown fields: ${[...unread].join(", ")}`);
}

test("each object fits its schema", async () => {
  assert.ok(objects.length > 0);
  for (const object of objects) await validate(object);
});

test("a wrong type or a misspelt field does not", async () => {
  const service = find("Service", "farframe");
  await assert.rejects(validate({ ...service, spec: { ports: [{ port: "grpc" }] } }), /integer/);
  await assert.rejects(validate({ ...service, spec: { selektor: {} } }), /selektor/);
});

test("selectors, volumes and names meet", () => {
  const deployments = objects.filter((object) => object.kind === "Deployment");
  const apps = deployments.map((deployment) => deployment.spec.template.metadata.labels.app);
  for (const [, app] of JSON.stringify(objects).matchAll(/"app":"([^"]*)"/g)) assert.ok(apps.includes(app), app);
  for (const { spec } of deployments) {
    assert.deepEqual(spec.selector.matchLabels, spec.template.metadata.labels);
    const { containers, volumes } = spec.template.spec;
    assert.deepEqual(containers[0].volumeMounts.map((mount) => mount.name), volumes.map((volume) => volume.name));
  }
  assert.equal(podOf("farframe-proxy").spec.volumes[0].configMap.name, kustomization.configMapGenerator[0].name);
  assert.equal(find("Service", variablesOf("farframe-proxy").REPLICAS.split(".")[0]).spec.clusterIP, "None");
  assert.ok(podOf(find("HorizontalPodAutoscaler", "farframe-server").spec.scaleTargetRef.name));
});

test("a replica has time to drain, and others come before it is full", () => {
  const variables = variablesOf("farframe-server");
  assert.ok(podOf("farframe-server").spec.terminationGracePeriodSeconds > Number(variables.FARFRAME_DRAIN_SECONDS));
  const { target } = find("HorizontalPodAutoscaler", "farframe-server").spec.metrics[0].pods;
  assert.ok(Number(target.averageValue) < Number(variables.FARFRAME_MAX_SESSIONS));
});

test("the server knows each variable that it is given", () => {
  const help = execFileSync(`${process.env.FARFRAME_BIN}/farframe-server`, ["--help"], { encoding: "utf8" });
  for (const file of ["kubernetes/server.yaml", "container/Dockerfile", "container/compose.yaml"]) {
    for (const [variable, name] of read(file).matchAll(/FARFRAME_(\w+)/g)) {
      const flag = `--${name.toLowerCase().replaceAll("_", "-")} `;
      assert.ok(help.includes(flag) || help.includes(`${variable} `), `${variable} in ${file}`);
    }
  }
});

test("the image installs the server's whole package, which has the importer", () => {
  const stage = read("container/Dockerfile").split(" AS server\n")[1];
  assert.match(stage, /apt-get install .*\/packages\/farframe-server_\*\.deb/);
});

test("the gateway knows each flag that it is given", () => {
  const help = execFileSync(`${process.env.FARFRAME_BIN}/farframe`, ["web", "--help"], { encoding: "utf8" });
  const { web } = YAML.parse(read("container/compose.web.yaml")).services;
  for (const word of [...web.command, ...podOf("farframe-web").spec.containers[0].args])
    assert.ok(help.includes(`${word.replace(/=.*/, "")} `), word);
  for (const port of web.ports) assert.match(port, /^127\.0\.0\.1:/);
});

test("Compose builds a stage of the Dockerfile, and publishes plain gRPC on loopback alone", () => {
  const { services } = YAML.parse(read("container/compose.yaml"), { merge: true });
  assert.deepEqual(Object.keys(services), ["nvidia", "dri", "cpu"]);
  for (const { build, ports } of Object.values(services)) {
    assert.match(read(`container/${build.context}/${build.dockerfile}`), new RegExp(` AS ${build.target}\n`));
    for (const port of ports) assert.match(port, /^127\.0\.0\.1:/);
  }
});
