// The cascade's tuned constants. Each trades accuracy against time. They were fitted on llvmpipe,
// to the zigzag at 720p (`make bench`) and to the seeded systems of tests/unit/field/test_field.c.
// Changing one changes pixels.
#ifndef FIELD_CASCADE_PLAN_TUNING_H
#define FIELD_CASCADE_PLAN_TUNING_H

// Pages.
#define CLIPMAP_MARGIN 1.15  // first page over attractor: more is coarser, less puts detail outside
#define LARGE_PICTURE 2000   // pixels across, beyond which the outer pages are twice as fine
#define FULL_SIZE_GROUPS 12  // with more groups pages shrink, and longer words make up for it
#define FULL_SIZE_GAIN 2.5   // what the last passes, at full size, must magnify: sharper but dearer
#define SOLID_OVERLAP 0.9    // a cut set that covers this much makes a solid, where paths last
#define SOLID_AREA 0.2       // as does one that leaves this share of the area at the full depth
#define SOLID_REACH 1.15     // the share of the depth that passes must add up to in a solid
#define THIN_REACH 0.8       // and elsewhere
#define BOUNDS_GAIN 0.3      // each page of the bounds is computed until it has contracted so much
#define BOUNDS_VISITS_MAX 12 // but no more often than this
#define BOUNDS_ROUGH_SPAN 4  // cells across a square, in all but the last visit to a first page
#define BOUNDS_OUTER_SPAN 2  // and in a picture's rough visits to other pages
#define FINE_GRID_WORDS 100  // with more in the cut set, finer bounds cost more than they save

// The cut set.
#define CUT_WORDS_MAX 6000 // planning time goes with it
#define CUT_RATIO_MIN 0.2  // longer words save few passes, and far away more of them nearly tie
#define DENSE_OVERLAP 0.7  // above this pieces meet, and the nearest texel may give a wrong hop
#define OVERLAP_MIN 1.1    // a cut set that covers more than this counts as overlapping

// Blobs, whose words are not lengthened: that is quick, and blurs any other attractor. Fitted to
// scenes/overlapping.yaml and to public Fractint collections.
#define SLOW_RATIO 0.75 // a blob's cut set is slower than this
#define BLOB_LAYERS 12  // and its words, in so many layers,
#define BLOB_GAIN 1.5   // magnify by less than this

// Culling. The error of interpolating corners goes with the square of the variation between them.
// A larger slack keeps more words, and measures no more accurate.
#define SLACK_BASE 0.01
#define SLACK_CURVE 0.04
#define SLACK_RANGE_MAX 3 // over more variation the corners bound nothing
#define RIDGE_RATIO 1.3   // nor if the image comes this much nearer the attractor than they do
#define RIDGE_CORE 0.2    // added to both squared distances, since the attractor has a size
#define SIBLINGS_MIN 4    // fewer are not worth comparing before they are assessed

// The screen's quadtree.
#define BEAM 32             // overlapping words lengthened at once: fewer leave seams
#define BLOB_BEAM 6         // the same in a blob, whose words nearly tie
#define INDEX_BEAM 128      // and in an index field, where even a tie shows
#define ADDRESS_CROWD 64    // words in a tile, past which none is lengthened for its address alone
#define BEAM_PROBES 5       // points each way across a square, at which the beam's words are chosen
#define SHARED_PIECE 8.0    // an inner node lengthens words until pieces are this many of it wide
#define NEEDLE_ASPECT 2.5   // a needle counts as at most this long, or words would be countless
#define SMOOTH_TEXEL 1.8    // pixels in a texel, above which one lookup serves a 2 by 2 block
#define SMOOTH_UNHOPPED 2.5 // unless the field varies by this many `variation`, and could hop
#define WHOLE_COST_MAX 12   // smooth words in a square of four tiles that is not worth dividing
#define DETAIL_COST 4       // what a word among fine detail costs to draw, in smooth ones

// Within this of a mipmap's level, a pixel reads that level alone. It saves 4% of a frame for 0.2
// dB.
#define LEVEL_SNAP 0.25

// Hops.
#define HOP_RATIO_MAX 0.55     // a slower cut set magnifies too little to pay for the lookups
#define HOP_THINNING 0.65      // an attractor this much thinner than the plane needs half the hops
#define HOP_TEXEL_MAX 0.2      // a texel's image, in radii: all of it must land in the disc
#define HOP_RIM_SQUARE 0.7     // and its centre within this squared radius
#define UNHOPPED_SUPERSAMPLE 3 // how much finer texels must be where the shader cannot hop
#define HEAPED_SUPERSAMPLE 1.5 // the same among slow, overlapping words, which multiply fast

// Draws. A rectangle costs llvmpipe as much as two hundred fragments.
#define MERGE_WASTE 4          // cells of a page that may be drawn in vain to save one
#define MERGE_LOOK_BACK 8      // of a word's earlier rectangles, for a neighbour
#define MERGE_GENERALISED 1024 // pixels that may take a dearer lookup to save one

// The exact search.
#define REFINE_TOLERANCE 0.02    // the mean error that may be left, in steps
#define REFINE_TRIALS 300        // pixels from which that is estimated
#define REFINE_WORK_MAX 1500     // maps for a pixel, on average; dearer scenes are left as they are
#define REFINE_CREDIT 20         // times that, which a tile or the trial's first pixels may take
#define REFINE_HOP_TEXEL 0.06    // how much finer hops make a texel
#define REFINE_NEEDLE_TEXEL 0.25 // and among needles, where they often take a wrong word
#define REFINE_NARROWED 50       // search anyway if one tile in this many lost words to the beam

// The search under slow maps, and its allowance. Fitted to public Fractint collections.
#define REFINE_SLOW_TOLERANCE 0.0015 // of the depth; from 0.002, errors of a tenth come in patches
#define REFINE_FRAME_WORK 4e8        // maps for a frame, if no pixel is passed over: about a second
#define REFINE_FORK_WORK 24          // what a fork in a path costs, in maps, beside its own maps
#define REFINE_PIXEL_WORK 20000      // maps for a pixel, which bounds the trial in a small picture
#define REFINE_SLOW_CREDIT 300       // for the trial: under slow maps a few pixels cost the most
#define REFINE_BEND 0.02             // of the depth: a pixel where the field bends less is trusted
#define HAIRLINE_FLATNESS 0.05       // a flatter map's needles are far thinner than a pixel
#define HAIRLINE_WORK_SHARE 0.2      // of the allowance, for finding them: a large picture has few

#endif
