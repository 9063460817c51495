# Add to .gitlab-ci.yml, and set the CI/CD variable FSCREEN_GIT_URL.
fscreen:
  image: python:3.12
  script:
    - pip install "fscreen-cli[documents] @ git+$FSCREEN_GIT_URL"
    - fscreen batch manuscript/ --p-only --output fscreen.xml --fail-on overturned,mismatch
  artifacts:
    when: always
    reports:
      junit: fscreen.xml
