"""Print what scikit-learn's classifiers make of some windows: TRAINING.csv TEST.csv NAME..."""

import sys

import numpy as np
from sklearn import discriminant_analysis, ensemble, neighbors, pipeline, preprocessing, svm

training, test = (np.loadtxt(file, delimiter=",") for file in sys.argv[1:3])
CLASSIFIERS = {
    "qda": discriminant_analysis.QuadraticDiscriminantAnalysis(reg_param=0.3),
    "svm": svm.SVC(gamma="auto"),
    "knn": neighbors.KNeighborsClassifier(),
    "random-forest": ensemble.RandomForestClassifier(max_depth=24, random_state=0),
    "gradient-boosting": ensemble.GradientBoostingClassifier(
        learning_rate=0.2, max_features=0.1, random_state=0
    ),
}
for name in sys.argv[3:]:
    model = pipeline.make_pipeline(preprocessing.StandardScaler(), CLASSIFIERS[name])
    model.fit(training[:, 1:], training[:, 0].astype(int))
    print(*model.predict(test[:, 1:]))
