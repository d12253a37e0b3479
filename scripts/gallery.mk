# `make gallery` remakes the pictures in docs. Included by the Makefile.

# SCENE.FRAME for each picture.
GALLERY := zigzag.158 sierpinski.0 disconnected.0 overlapping.0 smashed.40 recurrent.0 word.0 \
	dragon.0 coral.0 fern.0 julia.0 zoom.0 converge.15 tour.0 relief.0 landscape.0 contours.0 \
	frond.0 depths.500 flame.30 drums.31

.PHONY: gallery gallery-loop gallery-preview

gallery: $(GALLERY:%=gallery-%) gallery-loop gallery-preview

gallery-loop: $(PROGRAM)
	$(PROGRAM) render scenes/zigzag.yaml --size 512x288 --set video.fps=20 --set video.seconds=10 \
		--set 'D.keys=[[0, 1.7], [0.5, 1], [1, 1.7]]' \
		--quality best --encoder-option quality=90 --force -o docs/pictures/loop.webp

gallery-preview: $(PROGRAM)
	PYTHONPATH=tests/cli/helpers $(PYTHON) -B scripts/photograph-preview $(PROGRAM) > $(OUT)/preview.png
	ffmpeg -v error -y -i $(OUT)/preview.png -quality 92 docs/pictures/preview.webp

gallery-%: $(PROGRAM)
	$(PROGRAM) still scenes/$(basename $*).yaml --frame $(subst .,,$(suffix $*)) --size 800x450 \
		--quality best --encoder-option quality=92 -o docs/pictures/$(basename $*).webp
