/** Nori's user-dictionary rules, laid over a compiled file. Internal. */
package org.kstem.lucene.user;
