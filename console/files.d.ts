declare module "*.rq" {
  const text: string;
  export default text;
}

declare module "*.tql" {
  export { default } from "*.rq";
}

declare module "*.xalib" {
  export { default } from "*.rq";
}
