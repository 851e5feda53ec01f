# What a search varies unless it is given a space. Each model's entry has the form of a --space file.
best:
  shrinkage: {min: 0.001, max: 0.5, log: true}
  window: {min: 100ms, max: 300ms}
cov-lda:
  shrinkage: {min: 0.0001, max: 0.5, log: true}
  window: {min: 100ms, max: 300ms}
lda:
  features: [HTD, LS4, LS9, TDAR, TDPSD]
  shrinkage: {min: 0.0001, max: 0.5, log: true}
  window: {min: 100ms, max: 300ms}
mlp:
  first-units: {min: 50, max: 300}
  second-units: {min: 50, max: 300}
  epochs: {min: 5, max: 40}
  batch: {min: 10, max: 100}
  rate: {min: 0.0001, max: 0.01, log: true}
section-cnn:
  depth: {min: 1, max: 3}
  rate: {min: 0.0001, max: 0.1, log: true}
  momentum: {min: 0.8, max: 0.98}
  l2: {min: 1.0e-10, max: 0.1, log: true}
basic-cnn:
  kernel: [3, 5, 7]
  rate: {min: 0.0001, max: 0.01, log: true}
  batch: {min: 16, max: 128, log: true}
deep-cnn:
  kernel: [3, 5, 7]
  rate: {min: 0.0001, max: 0.01, log: true}
  batch: {min: 16, max: 128, log: true}
shallow-cnn:
  kernel: [3, 5, 7]
  dropout: {min: 0, max: 0.7}
  rate: {min: 0.0001, max: 0.01, log: true}
  batch: {min: 16, max: 128, log: true}
ms-cnn:
  kernel: [3, 5, 7]
  filters: {min: 8, max: 32}
  rate: {min: 0.0001, max: 0.01, log: true}
  batch: {min: 16, max: 128, log: true}
unet-bilstm:
  rate: {min: 0.0001, max: 0.01, log: true}
  units: {min: 64, max: 256}
lstm:
  units: {min: 20, max: 200}
  rate: {min: 0.0001, max: 0.01, log: true}
  batch: {min: 16, max: 128, log: true}
  epochs: {min: 10, max: 100}
bilstm:
  units: {min: 20, max: 200}
  rate: {min: 0.0001, max: 0.01, log: true}
  batch: {min: 16, max: 128, log: true}
gru:
  units: {min: 20, max: 200}
  rate: {min: 0.0001, max: 0.01, log: true}
  batch: {min: 16, max: 128, log: true}
projected-lstm:
  units: {min: 40, max: 200}
  output-projection: {min: 10, max: 40}
  rate: {min: 0.0001, max: 0.01, log: true}
attention-lstm:
  units: {min: 40, max: 160}
  output-projection: {min: 10, max: 40}
  rate: {min: 0.0001, max: 0.01, log: true}
rnn-ensemble:
  units: {min: 40, max: 160}
  rate: {min: 0.0001, max: 0.01, log: true}
