const pause = (tries) => new Promise((go) => setTimeout(go, Math.min(250 * tries, 5000)));
const load = (tries) => fetch(new URL(PATH, location.href))
  .then((reply) => reply.blob())
  .then((blob) => (blob.type.includes("script") ? blob : Promise.reject()))
  .then((blob) => import(URL.createObjectURL(blob)), () => pause(tries).then(() => load(tries + 1)));
const loading = load(1);

export default async function (input) {
  const place = input.parentElement.host ?? input.parentElement;
  place.dataset.awaitsScript = "";
  const { default: mount } = await loading;
  delete place.dataset.awaitsScript;
  if (place.isConnected) return mount(input);
}
