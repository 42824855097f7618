apiVersion: apps/v1
kind: Deployment
metadata:
  name: farframe-web
spec:
  # Each call brings its own token and routing key, so any gateway can take it.
  replicas: 2
  selector:
    matchLabels: {app: farframe-web}
  template:
    metadata:
      labels: {app: farframe-web}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: web
          image: farframe-client
          args:
            - web
            - --listen=0.0.0.0:8443
            - --https-cert=/etc/farframe/tls/tls.crt
            - --https-key=/etc/farframe/tls/tls.key
            # Change this to the name on the certificate. For an authority of your own, add --tls-ca.
            - --server=farframe.example.com:50051
            - --tls
          ports:
            - {name: https, containerPort: 8443}
          resources:
            requests: {cpu: 250m, memory: 128Mi}
            limits: {memory: 3Gi}
          readinessProbe:
            httpGet: {path: /, port: https, scheme: HTTPS}
          livenessProbe:
            tcpSocket: {port: https}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tls, mountPath: /etc/farframe/tls, readOnly: true}
      volumes:
        - name: tls
          secret: {secretName: farframe-tls}
---
apiVersion: v1
kind: Service
metadata:
  name: farframe-web
spec:
  type: LoadBalancer
  selector: {app: farframe-web}
  ports:
    - {name: https, port: 443, targetPort: https}
