#!/usr/bin/env bash
# Makes the patches in this folder. Their takes are rendered from ../impacts/wood.yaml and
# ceramic.yaml, which credit the recordings that they were fitted to; no recorded audio is used.
set -euo pipefail
cd "$(dirname "$(readlink -f "$0")")"
thrum=${THRUM:-../../scripts/run}
takes=$(mktemp -d)
trap 'rm -r "$takes"' EXIT

"$thrum" render ../impacts/wood.yaml --count 12 --duration 0.3 -o "$takes/wood"
"$thrum" render ../impacts/ceramic.yaml --count 12 --duration 0.3 --set damping=4 \
  -o "$takes/ceramic"

"$thrum" fit velvet "$takes/wood" -o knock.yaml
"$thrum" fit velvet "$takes/wood" --method eq -o knock-eq.yaml
"$thrum" fit dictionary "$takes/wood" "$takes/ceramic" --atoms 14 --sparsity 7 -o kitchen.yaml

# label PATCH CATEGORY TAGS
label() { sed -i "/^about:/a tags: [$3]\\ncategory: $2" "$1.yaml"; }
label kitchen CERMImpt "hit, wood, ceramic, kitchen, plate"
for patch in knock knock-eq; do
  label "$patch" WOODImpt "wood, knock, hit"
  label "$patch-voice" WOODImpt "part, knock"
done
