# `make gallery` remakes the pictures of docs/gallery.md. Included by the Makefile.

# SCENE.FRAME for each picture.
GALLERY := zigzag.158 sierpinski.0 disconnected.0 overlapping.0 smashed.40 recurrent.0 word.0 \
	dragon.0 coral.0 fern.0 julia.0 zoom.0 converge.15 tour.0 relief.0 landscape.0 contours.0 \
	frond.0 depths.500 flame.30 drums.31

.PHONY: gallery

gallery: $(GALLERY:%=gallery-%)

gallery-%: $(PROGRAM)
	$(PROGRAM) still scenes/$(basename $*).yaml --frame $(subst .,,$(suffix $*)) --size 800x450 \
		--quality best --encoder-option quality=92 -o docs/pictures/$(basename $*).webp
