/* A sieve, a library sort, a search tree, number formatting and a string hash, as cc65 compiles them. */
#include <stdlib.h>
#include <string.h>

#define RESULT (*(volatile unsigned *)0xE000)
#define LIMIT 600
#define COUNT 48

struct node {
    unsigned key;
    struct node *left, *right;
};

static unsigned char composite[LIMIT];
static unsigned keys[COUNT];
static struct node nodes[COUNT];
static unsigned hash;

static void absorb(unsigned value) { hash = hash * 31 + value; }

static void sieve(void) {
    unsigned n, multiple;
    memset(composite, 0, LIMIT);
    for (n = 2; n < LIMIT; n++) {
        if (composite[n]) continue;
        absorb(n);
        for (multiple = n + n; multiple < LIMIT; multiple += n) composite[multiple] = 1;
    }
}

static struct node *insert(struct node *root, struct node *leaf) {
    if (!root) return leaf;
    if (leaf->key < root->key) root->left = insert(root->left, leaf);
    else root->right = insert(root->right, leaf);
    return root;
}

static void walk(const struct node *root) {
    if (!root) return;
    walk(root->right);
    absorb(root->key);
    walk(root->left);
}

static int ascending(const void *left, const void *right) { return *(const int *)left - *(const int *)right; }

int main(void) {
    unsigned long seed;
    unsigned char i;
    struct node *root;
    char text[8], *letter;
#ifdef PASSES
    unsigned pass;
    for (pass = 0; pass < PASSES; pass++) {
#else
    for (;;) {
#endif
        hash = 0;
        sieve();
        seed = 1;
        root = 0;
        for (i = 0; i < COUNT; i++) {
            seed = seed * 69069UL + 1;
            nodes[i].key = keys[i] = (unsigned)(seed >> 16) % 10000;
            nodes[i].left = nodes[i].right = 0;
            root = insert(root, &nodes[i]);
        }
        walk(root);
        qsort(keys, COUNT, sizeof *keys, ascending);
        for (i = 0; i < COUNT; i++) {
            for (letter = utoa(keys[i], text, 10); *letter; letter++) absorb(*letter);
        }
        RESULT = hash;
    }
    return hash & 0x7F;
}
