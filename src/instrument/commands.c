#include "instrument/commands.h"

#include "base/thread.h"

typedef struct CommandNode {
    _Atomic(struct CommandNode *) next;
    Command command;
} CommandNode;

static void finish(void *value) {
    CommandNode *node = value;
    shared_release(node->command.value);
    shared_release(node->command.old);
}

bool command_queue_open(CommandQueue *queue) {
    queue->newest = queue->applied = shared_create(sizeof(CommandNode), finish);
    return queue->newest != NULL;
}

void command_queue_close(CommandQueue *queue) {
    while (queue->applied != NULL) {
        CommandNode *next = queue->applied->next;
        shared_release(queue->applied);
        queue->applied = next;
    }
}

uint64_t command_queue_add(CommandQueue *queue, Command command) {
    CommandNode *node = shared_create(sizeof *node, finish);
    if (node == NULL) {
        return 0;
    }
    shared_retain(command.value);
    shared_retain(command.old);
    command.serial = queue->newest->command.serial + 1;
    command.time_ns = clock_now_ns();
    node->command = command;
    queue->newest->next = node;
    queue->newest = node;
    return command.serial;
}

void command_queue_commit(CommandQueue *queue) {
    queue->committed_serial = queue->newest->command.serial;
}

const Command *command_queue_peek(CommandQueue *queue) {
    if (queue->applied->command.serial == queue->committed_serial) {
        return NULL;
    }
    return &queue->applied->next->command;
}

void command_queue_pop(CommandQueue *queue, Garbage *garbage) {
    CommandNode *old = queue->applied;
    queue->applied = old->next;
    shared_retire(garbage, old);
}
