# House rules for GitHub Actions workflows, and for the steps of composite actions.
rules:
  pinned-actions:
    files: &with-actions ["**/workflows/*.{yml,yaml}", "**/action.{yml,yaml}"]
    when: &workflow-or-action (on and jobs) or runs/using
    each: (/jobs/* | /runs)/steps/*/uses | /jobs/*/uses | /runs/image[starts-with(., 'docker://')]
    require: matches(., '^[.]/|@[0-9a-fA-F]{40}$|^docker://.*@sha256:[0-9a-f]{64}$')
    message: Whoever owns `{value}` can change what it runs. Pin it to a full commit SHA, or an image to its digest.
    severity: warning
    examples:
      valid:
        - "{ on: push, jobs: { test: { steps: [{ uses: acme/tool@0123456789abcdef0123456789abcdef01234567 }] } } }"
        - "{ on: push, jobs: { test: { uses: ./.github/workflows/test.yml } } }"
        - "{ jobs: { test: { steps: [{ uses: acme/tool@main }] } } }"
        - "{ runs: { using: docker, image: Dockerfile } }"
      invalid:
        - "{ runs: { using: composite, steps: [{ uses: acme/tool@v4 }] } }"
        - "{ runs: { using: docker, image: 'docker://alpine:3' } }"
        - "{ on: push, jobs: { test: { steps: [{ uses: acme/tool@v4 }] } } }"
        - "{ on: push, jobs: { test: { uses: acme/ci/.github/workflows/test.yml@main } } }"
        - "{ on: push, jobs: { test: { steps: [{ uses: 'docker://alpine:3' }] } } }"

  explicit-permissions:
    files: &files "**/workflows/*.{yml,yaml}"
    # A workflow that is only ever called gets its permissions from its caller.
    when: on and jobs and not(permissions) and not(on = 'workflow_call' or on[(workflow_call or * = 'workflow_call') and count(*) = 1])
    each: /jobs/*
    require: permissions
    message: "This job gets the repository's default token, which may write. Set `permissions` on it or on the workflow, such as `contents: read`."
    severity: warning
    examples:
      valid:
        - "{ on: push, permissions: { contents: read }, jobs: { test: {} } }"
        - "{ on: push, jobs: { test: { permissions: {} } } }"
        - "{ on: { workflow_call: null }, jobs: { test: {} } }"
        - "{ on: [workflow_call], jobs: { test: {} } }"
      invalid: ["{ on: push, jobs: { test: {} } }"]

  no-write-all:
    files: *files
    when: &workflow on and jobs
    forbid: (/permissions | /jobs/*/permissions)[. = 'write-all']
    message: "`write-all` lets any step change the whole repository. List only the permissions that are needed."
    severity: warning
    examples:
      valid: ["{ on: push, permissions: read-all, jobs: { test: { permissions: { contents: write } } } }"]
      invalid:
        - "{ on: push, permissions: write-all, jobs: {} }"
        - "{ on: push, jobs: { test: { permissions: write-all } } }"

  job-timeout:
    files: *files
    when: *workflow
    each: /jobs/*[runs-on]
    require: timeout-minutes
    message: If this job hangs, it runs for six hours. Give it `timeout-minutes`.
    severity: warning
    examples:
      valid:
        - "{ on: push, jobs: { test: { runs-on: ubuntu-24.04, timeout-minutes: 10 } } }"
        - "{ on: push, jobs: { test: { uses: ./.github/workflows/test.yml } } }"
      invalid: ["{ on: push, jobs: { test: { runs-on: ubuntu-24.04 } } }"]

  no-script-injection:
    files: *with-actions
    when: *workflow-or-action
    forbid: >-
      (/jobs/* | /runs)/steps/*/(run | self::*[starts-with(uses, 'actions/github-script@')]/with/script)
      [matches(., '[$][{][{]\s*github[.](head_ref|event[.][\w.*\[\]]*[.](title|body|message|page_name|head_branch|display_title|head[.](ref|label|repo[.]default_branch)|(author|committer)[.](name|email)))\s*([}][}]|[|][|])')]
    message: An outsider chooses text that is pasted into this script, and so can run commands. Pass it through `env`, and read the variable.
    examples:
      valid:
        - "{ on: issues, jobs: { a: { steps: [{ run: 'echo \"$TITLE\"', env: { TITLE: '${{ github.event.issue.title }}' } }] } } }"
        - "{ on: issues, jobs: { a: { steps: [{ run: 'echo ${{ github.event.issue.number }}' }] } } }"
      invalid:
        - "{ on: issues, jobs: { a: { steps: [{ run: 'echo ${{ github.event.issue.title }}' }] } } }"
        - "{ runs: { using: composite, steps: [{ run: 'echo ${{ github.event.pull_request.body }}' }] } }"
        - "{ on: pull_request, jobs: { a: { steps: [{ run: 'git push origin ${{github.head_ref}}' }] } } }"
        - "{ on: issues, jobs: { a: { steps: [{ uses: actions/github-script@v7, with: { script: '${{ github.event.comment.body }}' } }] } } }"

  no-untrusted-checkout:
    files: *files
    when: jobs and (on/pull_request_target or (on | on/*) = 'pull_request_target')
    forbid: /jobs/*/steps/*[starts-with(uses, 'actions/checkout@')]/with/ref[matches(., 'pull_request[.](head[.]|merge_commit_sha)|head_ref|refs/pull/')]
    message: Under `pull_request_target` this gives a fork's code your secrets and a token that can write. Check it out under `pull_request` instead.
    examples:
      valid:
        - "{ on: pull_request, jobs: { a: { steps: [{ uses: actions/checkout@v4, with: { ref: '${{ github.head_ref }}' } }] } } }"
        - "{ on: pull_request_target, jobs: { a: { steps: [{ uses: actions/checkout@v4 }] } } }"
      invalid:
        - "{ on: [pull_request_target], jobs: { a: { steps: [{ uses: actions/checkout@v4, with: { ref: '${{ github.head_ref }}' } }] } } }"
        - "{ on: { pull_request_target: {} }, jobs: { a: { steps: [{ uses: actions/checkout@v4, with: { ref: '${{ github.event.pull_request.head.sha }}' } }] } } }"

  no-inherited-secrets:
    files: *files
    when: *workflow
    forbid: /jobs/*[not(starts-with(uses, './'))]/secrets[. = 'inherit']
    message: This hands every secret to a workflow in another repository. List the secrets that it needs.
    severity: warning
    examples:
      valid: ["{ on: push, jobs: { a: { uses: ./.github/workflows/test.yml, secrets: inherit } } }"]
      invalid: ["{ on: push, jobs: { a: { uses: acme/ci/.github/workflows/test.yml@v1, secrets: inherit } } }"]

  no-deprecated-commands:
    files: *with-actions
    when: *workflow-or-action
    forbid: (/jobs/* | /runs)/steps/*/run[matches(., '::(set-output|save-state|set-env) +name=|::add-path::')]
    message: This workflow command is deprecated. Append to the file that `$GITHUB_OUTPUT`, `$GITHUB_STATE`, `$GITHUB_ENV` or `$GITHUB_PATH` names.
    severity: warning
    examples:
      valid: ["{ on: push, jobs: { a: { steps: [{ run: 'echo tag=v1 >> $GITHUB_OUTPUT' }] } } }"]
      invalid: ["{ on: push, jobs: { a: { steps: [{ run: 'echo ::set-output name=tag::v1' }] } } }"]

  whole-condition:
    files: *with-actions
    when: *workflow-or-action
    forbid: (/jobs/* | (/jobs/* | /runs)/steps/*)/if[contains(., '${{') and (not(matches(., '^[$][{][{][\s\S]*[}][}]$')) or matches(., '[}][}][\s\S]*[$][{][{]'))]
    message: Text or a line break outside `${{ }}` makes this condition a string, which is always true. Remove the `${{` and `}}`.
    examples:
      valid:
        - "{ on: push, jobs: { a: { if: '${{ inputs.a && inputs.b }}' } } }"
        - "{ on: push, jobs: { a: { if: 'inputs.a && inputs.b' } } }"
      invalid:
        - "{ on: push, jobs: { a: { if: '${{ inputs.a }} && ${{ inputs.b }}' } } }"
        - "{ on: push, jobs: { a: { steps: [{ if: '${{ inputs.a }} == 1' }] } } }"

  unique-step-ids:
    files: *with-actions
    when: *workflow-or-action
    each: /jobs/* | /runs
    unique: steps/*/id
    message: An earlier step has the id `{value}`. Give each step its own.
    examples:
      valid: ["{ on: push, jobs: { a: { steps: [{ id: build }] }, b: { steps: [{ id: build }] } } }"]
      invalid: ["{ on: push, jobs: { a: { steps: [{ id: build }, { id: build }] } } }"]

  known-needs:
    files: *files
    when: *workflow
    each: (/jobs/*/needs | /jobs/*/needs/*)[type() = 'string']
    refers-to: /jobs/*/name()
    message: This workflow has no job `{value}`. Write the key that the job has under `jobs`.
    examples:
      valid: ["{ on: push, jobs: { a: {}, b: { needs: a }, c: { needs: [a, b] } } }"]
      invalid:
        - "{ on: push, jobs: { a: { name: Build }, b: { needs: Build } } }"
        - "{ on: push, jobs: { a: {}, b: { needs: [a, c] } } }"
