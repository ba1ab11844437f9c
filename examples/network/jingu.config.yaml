trimBlocks: true
lstripBlocks: true
