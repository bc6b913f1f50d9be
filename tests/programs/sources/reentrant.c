/* The reentrant interface from C: its failures, and a weigher shared among threads.
 * Its arguments are a polarized and an unpolarized set, or empty strings. */
#include <assert.h>
#include <poldis.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

enum { EVENTS = 6000, THREADS = 4 };
static poldis_weigher *weigher;
static poldis_event events[EVENTS];
static poldis_weight weights[THREADS][EVENTS];

static int says(const char *words)
{
    char text[1000];
    return poldis_error_text(text, sizeof text) == strlen(text) && strstr(text, words);
}

static void *work(void *results)
{
    assert(!says("y or Q2")); /* that was another thread's */
    assert(poldis_weigh_all(weigher, EVENTS, events, results) == POLDIS_OK);
    return NULL;
}

static void refusals(void)
{
    poldis_settings settings = poldis_default_settings();
    poldis_weight weight;
    char cut[8];
    assert(poldis_weigher_new(NULL, NULL, NULL, &weigher) == POLDIS_BAD_ARGUMENT && says("settings"));
    assert(poldis_weigher_new(&settings, "/dev/null", NULL, &weigher) == POLDIS_BAD_FILE && !weigher);
    settings.r_switch = 7;
    assert(poldis_weigher_new(&settings, NULL, NULL, &weigher) == POLDIS_BAD_SETTING && says("= 7"));
    assert(poldis_error_text(cut, sizeof cut) == 7 && poldis_error_text(NULL, 0) == 0);
    assert(poldis_weigh(NULL, events, &weight) == POLDIS_BAD_ARGUMENT && says("weigher"));
    poldis_weigher_free(NULL);
}

static int same(double a, double b)
{
    return (a - b) * (a - b) <= 1e-24 * b * b;
}

int main(int argc, char **argv)
{
    const poldis_poldisu untouched = poldisu_;
    const poldis_settings settings = poldis_default_settings();
    const double edges[] = {0, 0.1, 1};
    poldis_sample *sample;
    poldis_weight weight;
    poldis_asymmetry all, bin;
    pthread_t threads[THREADS];
    double members[100], sum = 0;

    refusals();
    assert(argc == 3 && poldis_weigher_new(&settings, argv[1], argv[2], &weigher) == POLDIS_OK);
    assert(poldis_weigh(weigher, events, &weight) == POLDIS_SKIPPED && says("y or Q2"));
    assert(weight.status == POLDIS_SKIP_KINEMATICS);
    assert(poldis_weigh_all(weigher, 0, NULL, NULL) == POLDIS_OK);
    assert(poldis_weigh_all(weigher, 1, NULL, NULL) == POLDIS_BAD_ARGUMENT);
    for (int i = 0; i < EVENTS; i++)
        events[i] = (poldis_event){0.001 + i * 1e-5, 0.5, 2 + i % 97, 0.4, 0.3, i, 0, 1, 1 + i % 3, 1 + i % 2};
    for (int t = 0; t < THREADS; t++)
        pthread_create(&threads[t], NULL, work, weights[t]);
    for (int t = 0; t < THREADS; t++) {
        pthread_join(threads[t], NULL);
        assert(memcmp(weights[t], weights[0], sizeof weights[0]) == 0);
    }
    assert(poldis_weigh_members(weigher, events, &weight, 99, members) == POLDIS_BAD_ARGUMENT);
    assert(poldis_weigh_members(weigher, events, &weight, poldis_members(weigher), members) == POLDIS_OK);
    printf("@ %zu\n", poldis_members(weigher));

    assert(poldis_sample_new(weigher, &sample) == POLDIS_OK);
    poldis_weigher_free(weigher);
    assert(poldis_sample_book(sample, 1, "x", (size_t)-1, edges) == POLDIS_BAD_ARGUMENT);
    assert(poldis_sample_book(sample, 1, "x", 2, edges) == POLDIS_OK);
    for (int i = 0; i < EVENTS; i++) {
        assert(poldis_sample_add(sample, &events[i], &weight) == POLDIS_OK);
        assert(memcmp(&weight, &weights[0][i], sizeof weight) == 0);
        assert(poldis_sample_fill(sample, 1, events[i].x) == POLDIS_OK);
        sum += weight.a_ll * weight.polarization[0];
    }
    assert(poldis_sample_get(sample, 0, 0, &all) == POLDIS_OK && poldis_sample_get(sample, 1, 1, &bin) == POLDIS_OK);
    /* The two add the same numbers in another order. */
    assert(all.entries == bin.entries && same(all.a_ll_density_error, bin.a_ll_density_error));
    assert(same(all.a_1_density_error, bin.a_1_density_error));
    for (int k = 0; k < 3; k++) {
        assert(same(all.a_ll[k], bin.a_ll[k]) && same(all.a_ll_error[k], bin.a_ll_error[k]));
        assert(same(all.a_1[k], bin.a_1[k]) && same(all.a_1_error[k], bin.a_1_error[k]));
    }
    printf("@ %.15e %.15e %.15e\n", sum / EVENTS, all.a_ll[0], all.a_ll_density_error);
    assert(poldis_sample_write(sample, "no/such/place.json", 1) == POLDIS_BAD_FILE && says("no/such"));
    assert(poldis_sample_write(sample, "sample.json", 1) == POLDIS_OK);
    poldis_sample_free(sample);
    assert(memcmp(&poldisu_, &untouched, sizeof untouched) == 0 && leptou_.lst[14] == 0);
    return 0;
}
