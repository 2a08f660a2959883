import { DoubleSide, FrontSide, ShaderMaterial, Vector3 } from 'three';
import {
  BAND_COLOURS,
  BAND_LIMITS,
  type Colour,
  channelsOf,
  MATERIAL_COLOURS,
} from '../../inspection/picture/colours.ts';
import { FACE } from '../../inspection/picture/frame.ts';

// Small shaders of our own, as a weak computer draws them several times as fast as three's lit materials.

/** The lamps go round with the camera, and the sky stays above. Takes a normal in the camera's frame. */
const LIGHT = `
  float lightOn(vec3 normal) {
    float key = max(dot(normal, vec3(-0.74, 0.36, 0.57)), 0.0);
    float fill = max(dot(normal, vec3(0.55, -0.15, 0.82)), 0.0);
    float sky = dot(normal, viewMatrix[2].xyz);
    return 0.34 + 0.54 * key + 0.26 * fill + 0.10 * sky;
  }`;

function glsl(colour: Colour): string {
  return `vec3(${channelsOf(colour).map((channel) => channel.toFixed(3))})`;
}

function colourUniform(colour: Colour): { value: Vector3 } {
  return { value: new Vector3(...channelsOf(colour)) };
}

/** Picks the band of `deviation`, which is in a tile's steps. */
function bandChoice(): string {
  const tests = BAND_LIMITS.map((limit, band) => `deviation < ${limit} ? ${glsl(BAND_COLOURS[band])} : `);
  return tests.join('') + glsl(BAND_COLOURS[BAND_LIMITS.length]);
}

/** For tiles. The uniform `showsDeviation` switches between plain metal and the map. */
export function stockMaterial(): ShaderMaterial {
  return new ShaderMaterial({
    uniforms: { showsDeviation: { value: false } },
    side: DoubleSide,
    // Paths and edges that lie in the surface are to be seen.
    polygonOffset: true,
    polygonOffsetFactor: 1,
    polygonOffsetUnits: 2,
    vertexShader: `
      attribute float kind;
      attribute vec4 shading;
      varying float light, deviation, cut, judged;
      ${LIGHT}
      void main() {
        // Deeper is darker, which sets one level floor off from another.
        float depth = 0.8 + 0.2 * position.z / 65535.0;
        light = depth * lightOn(normalize(mat3(viewMatrix) * shading.xyz));
        deviation = shading.w;
        cut = float((int(kind) & ${FACE.cut}) != 0);
        judged = float((int(kind) & ${FACE.judged}) != 0);
        gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
      }`,
    fragmentShader: `
      uniform bool showsDeviation;
      varying float light, deviation, cut, judged;
      void main() {
        vec3 colour = light * (cut > 0.5 ? ${glsl(MATERIAL_COLOURS.cut)} : ${glsl(MATERIAL_COLOURS.uncut)});
        // A map is shaded less, so that its colours stay those of the legend.
        if (showsDeviation) colour = judged > 0.5 ? (0.22 + 0.85 * light) * (${bandChoice()}) : light * ${glsl(MATERIAL_COLOURS.beside)};
        gl_FragColor = vec4(colour, 1.0);
      }`,
  });
}

/** A `faceted` mesh needs no normals, and may be open. */
export function solidMaterial(colour: Colour, { faceted = false, opacity = 1 } = {}): ShaderMaterial {
  return new ShaderMaterial({
    uniforms: { colour: colourUniform(colour), opacity: { value: opacity } },
    transparent: opacity < 1,
    depthWrite: opacity === 1,
    side: faceted && opacity === 1 ? DoubleSide : FrontSide,
    polygonOffset: true,
    polygonOffsetFactor: 2,
    polygonOffsetUnits: 4,
    vertexShader: `
      varying vec3 seen;
      void main() {
        vec4 place = modelViewMatrix * vec4(position, 1.0);
        seen = ${faceted ? 'place.xyz' : 'normalMatrix * normal'};
        gl_Position = projectionMatrix * place;
      }`,
    fragmentShader: `
      uniform vec3 colour;
      uniform float opacity;
      varying vec3 seen;
      ${LIGHT}
      void main() {
        vec3 normal = normalize(${faceted ? 'cross(dFdx(seen), dFdy(seen))' : 'seen'});
        gl_FragColor = vec4(colour * lightOn(normal), opacity);
      }`,
  });
}

/** For segments whose ends have `seconds`, and `along` if they are `dashed`. Uniforms give how strong each part is. */
export function pathMaterial(colour: Colour, dashed: boolean): ShaderMaterial {
  return new ShaderMaterial({
    uniforms: {
      colour: colourUniform(colour),
      now: { value: 0 },
      done: { value: 1 },
      toCome: { value: 1 },
      pixel: { value: 1 },
    },
    transparent: true,
    depthWrite: false,
    vertexShader: `
      attribute float seconds;
      ${dashed ? 'attribute float along;' : 'const float along = 0.0;'}
      uniform float now, pixel;
      varying float ahead, pixels;
      void main() {
        ahead = seconds - now;
        pixels = along / pixel;
        gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
      }`,
    fragmentShader: `
      uniform vec3 colour;
      uniform float done, toCome;
      varying float ahead, pixels;
      void main() {
        float strength = ahead > 0.0 ? toCome : done;
        if (strength == 0.0 || mod(pixels, 10.0) > 5.5) discard;
        gl_FragColor = vec4(colour, strength);
      }`,
  });
}
