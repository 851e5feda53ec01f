/** The questions of the five papers, each as an experiment that a user can run again. */
package io.myostream.learning.paper;
