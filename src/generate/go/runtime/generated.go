// What the generator writes for each file, so that this folder compiles as it stands.

package runtime

var vvShapes = vvIndexed(nil)

const vvTakesJSON = true
