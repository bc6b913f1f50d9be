/* Combines two bins of Q2, one as a sample and one as a file. combining.f90 prints the same. */
#include <assert.h>
#include <poldis.h>
#include <stdio.h>
#include <string.h>

int main(void)
{
    const poldis_settings settings = poldis_default_settings();
    const poldis_event low = {0.015625, 0.5, 2, 1, 1, 0, 0, 1, 1, 2};
    const poldis_event high = {0.25, 0.5, 32, 1, 1, 0, 0, 1, 1, 2};
    poldis_weigher *weigher;
    poldis_sample *low_bin, *high_bin;
    poldis_combination *pooled, *total;
    poldis_full_weight low_weight, high_weight;
    poldis_asymmetry asymmetry;
    poldis_single_spin single;
    double sigma;
    char text[4000];

    assert(poldis_weigher_with_options(&settings, NULL, NULL, "", &weigher) == POLDIS_OK);
    assert(poldis_sample_new(weigher, &low_bin) == POLDIS_OK);
    assert(poldis_sample_new(weigher, &high_bin) == POLDIS_OK);
    for (int k = 0; k < 100; k++) {
        assert(poldis_sample_add_weighted(low_bin, &low, 1, &low_weight) == POLDIS_OK);
        assert(poldis_sample_reject(low_bin, &low, 1) == POLDIS_OK);
        assert(poldis_sample_add_weighted(high_bin, &high, 1, &high_weight) == POLDIS_OK);
    }
    assert(poldis_sample_write(high_bin, "high.json", 100) == POLDIS_OK);

    assert(poldis_combination_new("scheme=paper", &pooled) == POLDIS_BAD_SETTING && !pooled);
    assert(poldis_combination_new(NULL, &pooled) == POLDIS_OK);
    assert(poldis_combination_get(pooled, 0, 0, &asymmetry) == POLDIS_BAD_ARGUMENT);
    assert(poldis_combination_add_sample(pooled, low_bin, 900) == POLDIS_OK);
    assert(poldis_combination_add_file(pooled, "high.json") != POLDIS_OK);
    assert(poldis_error_text(text, sizeof text) && strstr(text, "cross_sections"));
    assert(poldis_combination_cross_section(pooled, &sigma) == POLDIS_OK && sigma == 450);
    poldis_combination_free(pooled);

    assert(poldis_combination_new("cross_sections=on", &total) == POLDIS_OK);
    assert(poldis_combination_add_sample(total, low_bin, 900) == POLDIS_OK);
    assert(poldis_combination_add_file(total, "high.json") == POLDIS_OK);
    assert(poldis_combination_get(total, 0, 0, &asymmetry) == POLDIS_OK);
    assert(poldis_combination_single_spin(total, 0, 0, &single) == POLDIS_OK);
    assert(poldis_combination_cross_section(total, &sigma) == POLDIS_OK);
    assert(poldis_combination_describe(total, text, sizeof text) && strstr(text, "Events used"));
    assert(poldis_combination_write(total, "total.json") == POLDIS_OK);
    printf("@ %.15e %.15e\n", low_weight.a_ll[0], high_weight.a_ll[0]);
    printf("@ %.15e %.15e %.15e\n", asymmetry.a_ll[0], single.a_n[0], sigma);
    poldis_combination_free(total);
    return 0;
}
