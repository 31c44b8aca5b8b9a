# Process 1 of a lab node, in fresh network, mount, PID and UTS namespaces.
# Arguments: the node's name, a scratch folder, the root folder, and pairs of source and mount point.
set -eu
name=$1 scratch=$2 image=$3
shift 3

# The node's files are an overlay in memory, so nothing that it writes reaches the machine.
mount -t tmpfs lab "$scratch"
mkdir "$scratch/upper" "$scratch/work" "$scratch/root"
root=$scratch/root
mount -t overlay lab -o "lowerdir=$image,upperdir=$scratch/upper,workdir=$scratch/work" "$root"
mount --rbind /dev "$root/dev"
mount -t tmpfs shm "$root/dev/shm"
mount -t proc proc "$root/proc"
mount -t sysfs sysfs "$root/sys"
mount -t tmpfs -o mode=755 run "$root/run"
# Hide this machine's own router and agent, if it has them.
for folder in /etc/bird /etc/frr /etc/pathproof /var/lib/pathproof /var/log /opt/pathproof /usr/local/bin; do
  mkdir -p "$root$folder"
  mount -t tmpfs -o mode=755 lab "$root$folder"
done
while [ $# -gt 0 ]; do
  if [ -d "$1" ]; then mkdir -p "$root$2"; else mkdir -p "$root${2%/*}" && touch "$root$2"; fi
  mount --bind -o ro "$1" "$root$2"
  shift 2
done
ln -s /opt/pathproof/bin/pathproof "$root/usr/local/bin/"
echo "$name" >/proc/sys/kernel/hostname
ip link set lo up

# The node lives until its input ends, which also happens if the runner is killed.
exec chroot "$root" bash -c '
  echo ready
  read -r word
  [ "$word" != keep ] || { exec >/dev/null 2>&1; while :; do sleep 1d; done; }' "pathproof-lab-node"
