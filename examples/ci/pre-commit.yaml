# Add to .pre-commit-config.yaml. fscreen must be installed and on the PATH.
repos:
  - repo: local
    hooks:
      - id: fscreen
        name: fscreen
        language: system
        entry: fscreen batch manuscript/ --p-only --fail-on overturned,mismatch
        files: ^manuscript/
        # The whole folder is audited: a changed file without tables has nothing to check.
        pass_filenames: false
