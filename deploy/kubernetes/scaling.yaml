# The custom metrics API must offer farframe_sessions for pods, through prometheus-adapter or the like.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: farframe-server
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: farframe-server}
  minReplicas: 2
  maxReplicas: 16
  metrics:
    - type: Pods
      pods:
        metric: {name: farframe_sessions}
        # Well under FARFRAME_MAX_SESSIONS, since a new GPU node takes minutes to come.
        target: {type: AverageValue, averageValue: "8"}
  behavior:
    # Each replica that goes makes its clients reconnect.
    scaleDown:
      stabilizationWindowSeconds: 600
      policies: [{type: Pods, value: 1, periodSeconds: 120}]
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: farframe-server
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: farframe-server}
