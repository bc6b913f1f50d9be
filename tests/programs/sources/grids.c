/* Books bins in x and z. Of four events, one has two hadrons in the third bin. */
#include <assert.h>
#include <math.h>
#include <poldis.h>

int main(void)
{
    poldis_settings settings = poldis_default_settings();
    poldis_event event = {.x = 0.2, .y = 0.5, .q2 = 10, .nucleon = 1, .process = 1, .flavour = 2};
    const int32_t bins[] = {2, 2};
    const double edges[] = {0, 0.1, 1, 0.2, 0.5, 1}, values[] = {0.2, 0.3};
    poldis_weigher *weigher;
    poldis_sample *sample;
    poldis_combination *total;
    poldis_weight weight;
    poldis_asymmetry asymmetry;
    double sigma;

    assert(poldis_weigher_new(&settings, NULL, NULL, &weigher) == POLDIS_OK);
    assert(poldis_sample_new(weigher, &sample) == POLDIS_OK);
    assert(poldis_sample_book_grid(sample, 1, "pi+", "x =z", bins, edges) == POLDIS_BAD_ARGUMENT);
    assert(poldis_sample_book_grid(sample, 1, "pi+", "x z", bins, edges) == POLDIS_OK);
    for (int i = 0; i < 4; i++)
        assert(poldis_sample_add(sample, &event, &weight) == POLDIS_OK);
    assert(poldis_sample_fill(sample, 1, 0.2) == POLDIS_BAD_ARGUMENT);
    for (int i = 0; i < 2; i++)
        assert(poldis_sample_fill_grid(sample, 1, values) == POLDIS_OK);
    assert(poldis_sample_get(sample, 1, 3, &asymmetry) == POLDIS_OK && asymmetry.entries == 2);

    assert(poldis_combination_new(NULL, &total) == POLDIS_OK);
    assert(poldis_combination_add_sample(total, sample, 100) == POLDIS_OK);
    assert(poldis_combination_bin_cross_section(total, 1, 3, &sigma) == POLDIS_OK);
    assert(fabs(sigma - 50) < 1e-12);
    return 0;
}
