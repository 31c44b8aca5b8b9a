# Run in an empty folder, this made keys.tar.gz. It must go on working, too.
set -eu
century='--days 36500'
pathproof cert ca --cert ca.pem --key ca.key --name compatibility $century
pathproof cert issue --ca-cert ca.pem --ca-key ca.key --address 127.0.0.1,203.0.113.1 \
  --cert server.pem --key server.key $century
pathproof attestation keygen --key as.key --public-key as.pub
pathproof rpv init --dir ca --resources 203.0.113.0/24,2001:db8:a::/48,AS65005 \
  --rsync-uri rsync://rpki.example.net/repo/ --rrdp-uri https://rpki.example.net/rrdp/ $century
pathproof rpv issue --dir ca --prefix 2001:db8:a::/48-56 --validator 2001:db8:a::1 $century
pathproof rpv issue --dir ca --type roa --asn 65005 --prefix 203.0.113.0/24-25 $century
pathproof rpv issue --dir ca --type aspa --asn 65005 --provider 65001,65003 $century
pathproof rpv issue --dir ca --type router --asn 65005 --router-key as.pub $century
pathproof rpv issue --dir ca --prefix 203.0.113.0/24 --validator 203.0.113.9 $century >issued
pathproof rpv revoke --dir ca "$(grep -o '[^ /]*\.rpv' issued | head -n 1)"
rm issued
pathproof rpv publish --dir ca --out public $century
