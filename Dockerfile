# The operator and its Jobs run this one image. Build the program first:
#
#   mvn -Dquick -DskipTests package && docker build -t terrace .

# Any Debian or Ubuntu whose default Java is 17 or newer.
ARG BASE_IMAGE=docker.io/library/debian:bookworm-slim
# The image to take the default Terraform or OpenTofu from.
ARG TERRAFORM_IMAGE=docker.io/hashicorp/terraform:1.11.4

FROM ${TERRAFORM_IMAGE} AS terraform

FROM ${BASE_IMAGE}
# ssh refuses to run for a user that has no passwd entry.
RUN apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends \
        ca-certificates curl default-jre-headless git mercurial openssh-client \
    && rm -rf /var/lib/apt/lists/* /var/cache/apt/* \
    && groupadd --gid 65532 terrace \
    && useradd --uid 65532 --gid 65532 --no-log-init --no-create-home --home-dir /tmp terrace

# Where TERRAFORM_IMAGE keeps its binary.
ARG TERRAFORM_PATH=/bin/terraform
COPY --from=terraform ${TERRAFORM_PATH} /usr/local/bin/terraform
COPY operator/target/terrace /opt/terrace
ENV PATH=/opt/terrace/bin:/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin \
    HOME=/tmp LANG=C.UTF-8 CHECKPOINT_DISABLE=1
# A class-data archive fits only the Java that wrote it, so it is written here.
RUN /opt/terrace/libexec/make-cds && chmod -R a+rX /opt/terrace

# By number, which lets the kubelet verify runAsNonRoot.
USER 65532:65532
ENTRYPOINT ["terrace"]
