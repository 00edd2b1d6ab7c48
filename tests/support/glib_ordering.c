/* Tells ThreadSanitizer what GLib's locks and tasks guarantee. They are built on futexes in a library that is not
 * instrumented, so it cannot see that for itself. The linker sends our calls here (--wrap, in meson.build). */
#include <gio/gio.h>

/* From sanitizer/tsan_interface.h, which not every compiler is installed with. */
void __tsan_acquire(void *address);
void __tsan_release(void *address);

#define WRAP(name) __typeof__(name) __real_##name, __wrap_##name

WRAP(g_mutex_lock);
WRAP(g_mutex_unlock);
WRAP(g_cond_wait);
WRAP(g_cond_wait_until);
WRAP(g_task_new);
WRAP(g_task_set_task_data);
WRAP(g_task_run_in_thread);
WRAP(g_atomic_rc_box_release_full);
WRAP(g_free);

void __wrap_g_mutex_lock(GMutex *mutex)
{
    __real_g_mutex_lock(mutex);
    __tsan_acquire(mutex);
}

void __wrap_g_mutex_unlock(GMutex *mutex)
{
    __tsan_release(mutex);
    __real_g_mutex_unlock(mutex);
}

void __wrap_g_cond_wait(GCond *condition, GMutex *mutex)
{
    __tsan_release(mutex);
    __real_g_cond_wait(condition, mutex);
    __tsan_acquire(mutex);
}

gboolean __wrap_g_cond_wait_until(GCond *condition, GMutex *mutex, gint64 deadline)
{
    __tsan_release(mutex);
    gboolean signalled = __real_g_cond_wait_until(condition, mutex, deadline);
    __tsan_acquire(mutex);
    return signalled;
}

/* A task's work comes after its start, its callback after its work, and the freeing of its data after both. */

static void do_work(GTask *task, void *source, void *data, GCancellable *cancellable)
{
    __tsan_acquire(task);
    ((GTaskThreadFunc)g_object_get_data(G_OBJECT(task), "work"))(task, source, data, cancellable);
    __tsan_release(task);
}

void __wrap_g_task_run_in_thread(GTask *task, GTaskThreadFunc work)
{
    g_object_set_data(G_OBJECT(task), "work", (void *)work);
    __tsan_release(task);
    __real_g_task_run_in_thread(task, do_work);
}

static void call_back(GObject *source, GAsyncResult *task, void *data)
{
    __tsan_acquire(task);
    ((GAsyncReadyCallback)g_object_get_data(G_OBJECT(task), "callback"))(source, task, data);
    __tsan_release(task);
}

GTask *__wrap_g_task_new(void *source, GCancellable *cancellable, GAsyncReadyCallback callback, void *data)
{
    GTask *task = __real_g_task_new(source, cancellable, call_back, data);
    g_object_set_data(G_OBJECT(task), "callback", (void *)callback);
    return task;
}

static void task_ending(void *data, GObject *task)
{
    __tsan_acquire(task);
}

void __wrap_g_task_set_task_data(GTask *task, void *data, GDestroyNotify free_data)
{
    g_object_weak_ref(G_OBJECT(task), task_ending, NULL);
    __real_g_task_set_task_data(task, data, free_data);
}

/* Whoever lets go of a box last clears it, after all who let go before. */

static _Thread_local GDestroyNotify clear_box;

static void clear_last(void *box)
{
    __tsan_acquire(box);
    clear_box(box);
}

void __wrap_g_atomic_rc_box_release_full(void *box, GDestroyNotify clear)
{
    clear_box = clear;
    __tsan_release(box);
    __real_g_atomic_rc_box_release_full(box, clear_last);
}

/* What GLib frees for itself is passed over, but what we free counts as a write. */
void __wrap_g_free(void *memory)
{
    free(memory);
}

/* GLib's recursive locks are taken inside it and released by a tail call, so they look unbalanced. We have none. */
const char *__tsan_default_options(void);
const char *__tsan_default_options(void)
{
    return "report_mutex_bugs=0:detect_deadlocks=0";
}

/* These leave out only the C library calls that the named libraries make themselves, under locks that are not seen:
 * GTK loads icons and Pango matches fonts on threads of their own. No access by our own code is left out. */
const char *__tsan_default_suppressions(void);
const char *__tsan_default_suppressions(void)
{
    return "race:_dl_deallocate_tls\n" /* the C library, freeing what a thread that has ended left behind */
           "called_from_lib:libglib-2.0.so\n"
           "called_from_lib:libgobject-2.0.so\n"
           "called_from_lib:libgio-2.0.so\n"
           "called_from_lib:libgtk-4.so\n"
           "called_from_lib:libgdk_pixbuf-2.0.so\n"
           "called_from_lib:librsvg-2.so\n"
           "called_from_lib:libxml2.so\n"
           "called_from_lib:libcairo.so\n"
           "called_from_lib:libpixman-1.so\n"
           "called_from_lib:libpango-1.0.so\n"
           "called_from_lib:libpangoft2-1.0.so\n"
           "called_from_lib:libfontconfig.so\n";
}
