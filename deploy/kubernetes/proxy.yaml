apiVersion: apps/v1
kind: Deployment
metadata:
  name: farframe-proxy
spec:
  # The table of routing keys is in its memory, so there is one at a time.
  replicas: 1
  strategy: {type: Recreate}
  selector:
    matchLabels: {app: farframe-proxy}
  template:
    metadata:
      labels: {app: farframe-proxy}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "9464"}
    spec:
      automountServiceAccountToken: false
      # Its successor waits for it, and clients rebuild their sessions anyway.
      terminationGracePeriodSeconds: 2
      securityContext:
        runAsNonRoot: true
        runAsUser: 99
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: haproxy
          image: haproxy:2.6
          args: [-f, /etc/farframe/proxy/haproxy.cfg]
          env:
            - name: NAMESPACE
              valueFrom:
                fieldRef: {fieldPath: metadata.namespace}
            - {name: REPLICAS, value: farframe-replicas.$(NAMESPACE).svc.cluster.local}
            - {name: PROXY_CERTIFICATE, value: /etc/farframe/tls/tls.crt}
          ports:
            - {name: grpc, containerPort: 50051}
            - {name: metrics, containerPort: 9464}
          resources:
            requests: {cpu: 500m, memory: 256Mi}
            limits: {memory: 1Gi}
          readinessProbe:
            httpGet: {path: /ready, port: metrics}
            periodSeconds: 2
          livenessProbe:
            httpGet: {path: /ready, port: metrics}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: config, mountPath: /etc/farframe/proxy, readOnly: true}
            - {name: tls, mountPath: /etc/farframe/tls, readOnly: true}
      volumes:
        - name: config
          configMap: {name: farframe-proxy}
        - name: tls
          secret: {secretName: farframe-tls}
---
apiVersion: v1
kind: Service
metadata:
  name: farframe
spec:
  type: LoadBalancer
  selector: {app: farframe-proxy}
  ports:
    - {name: grpc, port: 50051}
