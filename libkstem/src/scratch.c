#include "scratch.h"

enum { BLOCK_SIZE = 1 << 14, MOST_KEPT = 1 << 16 };

void add_block(Scratch *scratch, size_t least) {
    size_t size = MAX(least, BLOCK_SIZE);
    Block *block = malloc(sizeof(Block) + 2 * size);
    if (!block) FAIL(scratch->exit, OUT_OF_MEMORY);
    block->earlier = scratch->block, block->used = 0, block->size = size;
    scratch->block = block;
}

bool reset_scratch(Scratch *scratch) {
    for (Block *block; (block = scratch->block) && block->earlier; free(block)) scratch->block = block->earlier;
    if (scratch->block) scratch->block->used = 0;
    scratch->tokens.count = scratch->additions.count = 0;
    return scratch->source.capacity <= MOST_KEPT && scratch->word.nodes.capacity <= MOST_KEPT;
}

void free_scratch(Scratch *scratch) {
    reset_scratch(scratch);
    free(scratch->block);
    free(scratch->source.items);
    free(scratch->text.characters.items);
    free(scratch->text.scripts.items);
    free(scratch->text.origins.items);
    free(scratch->tokens.items);
    free(scratch->additions.items);
    free(scratch->output.items);
    free(scratch->own_tokens.items);
    free_viterbi(&scratch->word);
    free_viterbi(&scratch->noun);
    free(scratch);
}
