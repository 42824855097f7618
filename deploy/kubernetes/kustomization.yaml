# Needs the secrets farframe-tls and farframe-tokens; see docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - server.yaml
  - proxy.yaml
  - scaling.yaml
  - web.yaml
configMapGenerator:
  - name: farframe-proxy
    files: [haproxy.cfg]
