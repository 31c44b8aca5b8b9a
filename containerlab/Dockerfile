# The image of every lab node. From the root of a built checkout:
#   docker build -f containerlab/Dockerfile -t pathproof-lab .
# BASE can name another image of Debian 12.
ARG BASE=debian:12-slim
FROM $BASE

# Java's package fails without the folder for its manual, which slim images lack.
RUN mkdir -p /usr/share/man/man1 \
 && apt-get update \
 && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
      frr frr-rpki-rtrlib bird2 iproute2 nftables iputils-ping procps curl openjdk-17-jre-headless \
 && rm -rf /var/lib/apt/lists/*

COPY bin/pathproof /opt/pathproof/bin/
COPY cli/target/pathproof.jar /opt/pathproof/lib/
COPY cli/target/lib/ /opt/pathproof/lib/lib/
COPY containerlab/image/bin/ /usr/local/sbin/
RUN ln -s /opt/pathproof/bin/pathproof /usr/local/bin/ \
 && make-certificates /etc/pathproof/pki \
 && mkdir /opt/pathproof/cache && pathproof make-class-archive

CMD ["sleep", "infinity"]
