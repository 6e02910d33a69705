#pragma once

namespace apint::present {

/// The page up to its first heading, with its style.
inline constexpr const char* page_head = R"(<!DOCTYPE html>
<html lang=en>
<head>
<meta charset=utf-8>
<meta name=viewport content="width=device-width, initial-scale=1">
<meta http-equiv=Content-Security-Policy
  content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>apint report</title>
<style>
body { font: 16px/1.45 system-ui, sans-serif; color: #1b1f23; background: #fff;
  max-width: 76rem; margin: 0 auto; padding: .6rem 1.2rem 4rem; overflow-wrap: break-word; }
header { display: flex; flex-wrap: wrap; gap: 0 1.2rem; align-items: baseline; }
h1 { font-size: 1.4rem; margin: 0 auto 0 0; }
h2 { margin: 2.6rem 0 .4rem; padding-top: .8rem; border-top: 2px solid #1b1f23; }
h3 { font-size: 1.05rem; margin: 1.6rem 0 .4rem; }
h4 { font-size: .9rem; margin: 1.2rem 0 .3rem; }
a { color: #005a8f; }
p { max-width: 52rem; margin: .4rem 0; }
.note, figcaption, small { color: #50575e; font-size: .85rem; }
.first { display: flex; flex-wrap: wrap; gap: 1rem 2rem; margin-top: .5rem; font-size: .875rem; }
.first > div { flex: 1 1 26rem; min-width: 0; }
.first figure { width: 32rem; }
.first h4 { margin: .7rem 0 .2rem; }
.first p { margin: .25rem 0; }
.tiles { display: flex; flex-wrap: wrap; gap: .5rem; }
.tiles div { flex: 1 1 10rem; padding: .4rem .7rem; background: #f4f6f8; line-height: 1.3; }
.tiles div:first-child { background: #dfebf4; }
.tiles b { display: block; font-size: 1.8rem; }
.tiles small { display: block; font-size: .78rem; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: .875rem; font-variant-numeric: tabular-nums; }
th, td { padding: .3rem .6rem; text-align: left; vertical-align: top; }
th { border-bottom: 1px solid #1b1f23; vertical-align: bottom; }
tbody tr:nth-child(even) { background: #f4f6f8; }
.scroll td:first-child { min-width: 5.5rem; }
.n { text-align: right; }
td.n { white-space: nowrap; }
.figures { display: flex; flex-wrap: wrap; gap: 1.5rem 2rem; margin: 1rem 0; }
figure { margin: 0; width: 35rem; max-width: 100%; }
figure.wide { width: 52rem; }
img { width: 100%; display: block; }
summary { cursor: pointer; font-weight: 600; margin: .8rem 0; }
.claims { width: 100%; }
.claims small { display: block; }
.verdict { display: inline-block; padding: 0 .5rem; border-left: 4px solid; font-weight: 600; }
.v0 { background: #dcf2e8; border-color: #009e73; }
.v1 { background: #d9ecf8; border-color: #0072b2; }
.v2 { background: #fdf0d0; border-color: #e69f00; }
.v3 { background: #fbe0d0; border-color: #b34700; }
@media (max-width: 46rem) {
  .scroll table { font-size: .78rem; }
  .scroll th, .scroll td { padding: .3rem; }
  figure.wide { overflow-x: auto; }
  figure.wide img { min-width: 36rem; }
  .claims thead { display: none; }
  .claims, .claims tbody, .claims tr, .claims td { display: block; }
  .claims td.n { display: inline-block; text-align: left; }
  .claims td.n:empty { display: none; }
  .claims td.n::before { content: attr(data-label) " "; color: #50575e; }
}
</style>
</head>
<body>
)";

}  // namespace apint::present
