# House rules for Kubernetes manifests. A container without an `image` is a patch, so nothing is required of it.
# `(/ | /items/*)` is a resource: the document, or an item of a `List`.
rules:
  no-latest-image:
    files: &files "**/*.{yaml,yml,json}"
    when: &workload apiVersion and (kind | items/*/kind)[matches(., '^(Pod|Deployment|StatefulSet|DaemonSet|ReplicaSet|ReplicationController|Job|CronJob)$')]
    forbid: (/ | /items/*)/spec//*[name() = 'containers' or name() = 'initContainers']/*/image[ends-with(., ':latest')]
    message: "`{value}` can change between two starts of a pod. Name a version or a digest."
    severity: warning
    examples:
      valid:
        - "{ apiVersion: v1, kind: Pod, spec: { containers: [{ image: 'nginx:1.27' }] } }"
        - "{ spec: { containers: [{ image: 'nginx:latest' }] } }"
      invalid:
        - "{ apiVersion: v1, kind: Pod, spec: { containers: [{ image: 'nginx:latest' }] } }"
        - "{ apiVersion: apps/v1, kind: Deployment, spec: { template: { spec: { initContainers: [{ image: 'busybox:latest' }] } } } }"
        - "{ apiVersion: batch/v1, kind: CronJob, spec: { jobTemplate: { spec: { template: { spec: { containers: [{ image: 'a:latest' }] } } } } } }"
        - "{ apiVersion: v1, kind: List, items: [{ kind: Pod, spec: { containers: [{ image: 'a:latest' }] } }] }"

  image-tag:
    files: *files
    when: *workload
    each: (/ | /items/*)/spec//*[name() = 'containers' or name() = 'initContainers']/*/image
    require: matches(., ':[^/]+$|[$]')
    message: "`{value}` has no tag, so it means `latest`. Name a version or a digest."
    severity: warning
    examples:
      valid:
        - "{ apiVersion: v1, kind: Pod, spec: { containers: [{ image: 'example.com:5000/shop:2' }] } }"
        - "{ apiVersion: v1, kind: Pod, spec: { containers: [{ image: $IMAGE }] } }"
      invalid:
        - "{ apiVersion: v1, kind: Pod, spec: { containers: [{ image: nginx }] } }"
        - "{ apiVersion: v1, kind: Pod, spec: { containers: [{ image: 'example.com:5000/shop' }] } }"

  resource-requests:
    files: *files
    when: *workload
    each: (/ | /items/*)/spec//containers/*[image]
    # A limit without a request is the request too.
    require: resources/*/cpu and resources/*/memory
    message: The scheduler does not know what this container needs. Set `cpu` and `memory` under `resources.requests`.
    severity: warning
    examples:
      valid:
        - "{ apiVersion: v1, kind: Pod, spec: { containers: [{ image: 'a:1', resources: { requests: { cpu: 100m, memory: 64Mi } } }] } }"
        - "{ apiVersion: v1, kind: Pod, spec: { containers: [{ name: patched }] } }"
      invalid: ["{ apiVersion: v1, kind: Pod, spec: { containers: [{ image: 'a:1', resources: { requests: { cpu: 100m } } }] } }"]

  memory-limit:
    files: *files
    when: *workload
    each: (/ | /items/*)/spec//containers/*[image]
    require: resources/limits/memory
    message: This container can use all of its node's memory. Set `resources.limits.memory`.
    severity: warning
    examples:
      valid: ["{ apiVersion: v1, kind: Pod, spec: { containers: [{ image: 'a:1', resources: { limits: { memory: 64Mi } } }] } }"]
      invalid: ["{ apiVersion: v1, kind: Pod, spec: { containers: [{ image: 'a:1' }] } }"]

  readiness-probe:
    files: *files
    when: *workload
    each: (/ | /items/*)[matches(kind, '^(Deployment|StatefulSet|DaemonSet)$')]/spec/template/spec/containers/*[image and ports/*]
    require: readinessProbe
    message: This container gets traffic before it is ready for it. Add a `readinessProbe`.
    severity: warning
    examples:
      valid:
        - "{ apiVersion: apps/v1, kind: Deployment, spec: { template: { spec: { containers: [{ image: 'a:1', ports: [{}], readinessProbe: {} }] } } } }"
        - "{ apiVersion: apps/v1, kind: Deployment, spec: { template: { spec: { containers: [{ image: 'worker:1' }] } } } }"
      invalid: ["{ apiVersion: apps/v1, kind: Deployment, spec: { template: { spec: { containers: [{ image: 'a:1', ports: [{}] }] } } } }"]

  run-as-non-root:
    files: *files
    when: *workload
    each: (/ | /items/*)/spec//*[name() = 'containers' or name() = 'initContainers']/*[image]
    require: >-
      securityContext[runAsNonRoot = 'true' or runAsUser > 0]
      or (../../securityContext[runAsNonRoot = 'true' or runAsUser > 0] and not(securityContext[runAsNonRoot = 'false' or runAsUser = 0]))
    message: "This container may run as root. Set `runAsNonRoot: true` in its `securityContext` or in the pod's."
    severity: warning
    examples:
      valid:
        - "{ apiVersion: v1, kind: Pod, spec: { securityContext: { runAsNonRoot: true }, containers: [{ image: 'a:1' }] } }"
        - "{ apiVersion: v1, kind: Pod, spec: { containers: [{ image: 'a:1', securityContext: { runAsUser: 1000 } }] } }"
      invalid:
        - "{ apiVersion: v1, kind: Pod, spec: { containers: [{ image: 'a:1' }] } }"
        - "{ apiVersion: v1, kind: Pod, spec: { securityContext: { runAsUser: 1000 }, containers: [{ image: 'a:1', securityContext: { runAsUser: 0 } }] } }"

  no-privileged:
    files: *files
    when: *workload
    forbid: (/ | /items/*)/spec//securityContext/*[name() = 'privileged' or name() = 'allowPrivilegeEscalation'][. = 'true']
    message: "`{name}` lets a process gain more rights than the container was given. Set it to `false`, and add single capabilities."
    severity: warning
    examples:
      valid: ["{ apiVersion: v1, kind: Pod, spec: { containers: [{ securityContext: { privileged: false } }] } }"]
      invalid:
        - "{ apiVersion: v1, kind: Pod, spec: { containers: [{ securityContext: { privileged: true } }] } }"
        - "{ apiVersion: v1, kind: Pod, spec: { containers: [{ securityContext: { allowPrivilegeEscalation: true } }] } }"

  no-host-access:
    files: *files
    when: *workload
    forbid: (/ | /items/*)/spec//*[(matches(name(), '^host(Network|PID|IPC)$') and . = 'true') or (self::hostPath and ../parent::volumes)]
    message: "`{name}` opens the node to this pod. Remove it, unless the pod is one of the node's agents."
    severity: warning
    examples:
      valid: ["{ apiVersion: v1, kind: Pod, spec: { hostNetwork: false, volumes: [{ emptyDir: {} }] } }"]
      invalid:
        - "{ apiVersion: v1, kind: Pod, spec: { hostPID: true } }"
        - "{ apiVersion: v1, kind: Pod, spec: { volumes: [{ hostPath: { path: /var/run } }] } }"

  no-plain-secrets:
    files: *files
    when: *workload
    forbid: (/ | /items/*)/spec//env/*[matches(name, '(^|_)(PASSWORD|PASSWD|SECRET|TOKEN|API_KEY|SECRET_KEY|ACCESS_KEY|PRIVATE_KEY)$')]/value[matches(., '^[^$/]') and not(matches(., '^(true|false|yes|no|0|1)$'))]
    message: Anyone who can read this manifest can read this secret. Put it in a Secret, and use `valueFrom.secretKeyRef`.
    severity: warning
    examples:
      valid:
        - "{ apiVersion: v1, kind: Pod, spec: { containers: [{ env: [{ name: DB_PASSWORD, valueFrom: {} }] }] } }"
        - "{ apiVersion: v1, kind: Pod, spec: { containers: [{ env: [{ name: ALLOW_EMPTY_PASSWORD, value: 'yes' }] }] } }"
      invalid: ["{ apiVersion: v1, kind: Pod, spec: { containers: [{ env: [{ name: DB_PASSWORD, value: example }] }] } }"]

  unique-env-names:
    files: *files
    when: *workload
    each: (/ | /items/*)/spec//env
    unique: "*/name"
    message: This container sets `{value}` twice, and only the last value counts. Remove one.
    severity: warning
    examples:
      valid: ["{ apiVersion: v1, kind: Pod, spec: { containers: [{ env: [{ name: PORT }] }, { env: [{ name: PORT }] }] } }"]
      invalid: ["{ apiVersion: v1, kind: Pod, spec: { containers: [{ env: [{ name: PORT }, { name: PORT }] }] } }"]

  no-removed-api:
    files: *files
    when: kind and (metadata or items)
    forbid: >-
      (/ | /items/*)/apiVersion[matches(., '^(extensions/v1beta1|apps/v1beta[12]|autoscaling/v2beta[12]|flowcontrol[.]apiserver[.]k8s[.]io/v1beta[123]|(batch|policy|(rbac[.]authorization|apiextensions|apiregistration|certificates|discovery|events|node)[.]k8s[.]io)/v1beta1)$')
      or (. = 'networking.k8s.io/v1beta1' and starts-with(../kind, 'Ingress'))
      or (. = 'admissionregistration.k8s.io/v1beta1' and ends-with(../kind, 'WebhookConfiguration'))]
    message: Kubernetes no longer serves `{value}`. Move this resource to the stable version of its API.
    examples:
      valid: ["{ apiVersion: apps/v1, kind: Deployment, metadata: {} }"]
      invalid:
        - "{ apiVersion: batch/v1beta1, kind: CronJob, metadata: {} }"
        - "{ apiVersion: v1, kind: List, items: [{ apiVersion: apps/v1beta2, kind: Deployment }] }"
        - "{ apiVersion: admissionregistration.k8s.io/v1beta1, kind: MutatingWebhookConfiguration, metadata: {} }"
        - "{ apiVersion: networking.k8s.io/v1beta1, kind: Ingress, metadata: {} }"
